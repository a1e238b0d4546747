import { get } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { COMMAND, install } from '../support/installation.js';
import { serve } from '../support/processes.js';

const token = 'scraper-0123456789-0123456789-0123456789';
const bearer = (value) => ({ authorization: `Bearer ${value}` });
const withMetrics = () => install({ metrics: { enabled: true, token } });
const scrape = (site, headers = bearer(token)) => site.visitor().get('/metrics', headers);

test('there are none unless they are switched on', async () => {
  expect((await scrape(await install({ metrics: { token } }))).status).toBe(404);
});

test('they are for the token, and for a key with the permission', async () => {
  const site = await withMetrics();
  const key = async (name) =>
    bearer((await site.services.apiKeys.add({ name, permissions: [`postern:${name}:read`] }, COMMAND)).key);
  const callers = [{}, bearer(`${token}0`), await key('audit'), await key('metrics'), bearer(token)];
  const answers = await Promise.all(callers.map((headers) => scrape(site, headers)));
  expect(answers.map(({ status }) => status)).toEqual([401, 401, 403, 200, 200]);
  const tokenless = await install({ metrics: { enabled: true } });
  expect((await scrape(tokenless, bearer('undefined'))).status).toBe(401);
});

test('they count sign-ins, throttling, mail and latency, for one instance, with nothing that a visitor sent', async () => {
  const [site, other] = [await withMetrics(), await withMetrics()];
  await site.addAccount();
  await site.signIn();
  const guesser = site.visitor();
  for (let guess = 0; guess < 6; guess += 1) {
    await guesser.submit('/login', { identifier: 'ann@example.com', password: 'wrong' });
  }
  await guesser.get(`/link/${'z'.repeat(43)}`);
  await guesser.request('/zzz', { method: 'ZZZ' });
  await site.services.invites.create({ username: 'bob', email: 'bob@example.com' }, COMMAND);

  const { html } = await scrape(site);
  expect(html.split('\n')).toEqual(
    expect.arrayContaining([
      'postern_sign_ins_total{method="password",result="succeeded"} 1',
      'postern_sign_ins_total{method="password",result="failed"} 5',
      'postern_sign_ins_total{method="password",result="throttled"} 1',
      'postern_throttled_total{route="/login"} 1',
      'postern_outbox_waiting 1',
      'postern_request_duration_seconds_count{method="GET",route="/link/{token}",status="4xx"} 1',
    ]),
  );
  expect(html).not.toMatch(/zzz|example\.com|198\.51\.100/i);
  expect((await scrape(other)).html).not.toContain('method="password"');
});

test('the token still gets them when storage fails', async () => {
  const site = await withMetrics();
  await site.db.close();
  expect((await scrape(site)).html).toMatch(/^postern_outbox_waiting nan$/im);
});

test('any worker answers for all, and for one that has died', async () => {
  const env = { POSTERN_METRICS_ENABLED: 'true', POSTERN_METRICS_TOKEN: token };
  const server = await serve({ env, args: ['--workers', '2'] });
  // A new connection each time, which the workers take in turn.
  const ask = (path) =>
    new Promise((resolve, reject) => {
      const options = { host: '127.0.0.1', port: server.port, path, agent: false, headers: bearer(token) };
      get(options, (response) => resolve(text(response))).on('error', reject);
    });
  const counted = async () => /_count\{.*"\/healthz".* (\d+)/.exec(await ask('/metrics'))?.[1];
  for (let request = 0; request < 10; request += 1) await ask('/healthz');
  await expect.poll(counted, { timeout: 10_000 }).toBe('10');

  process.kill(Number(/"pid":(\d+),"msg":"A worker has started/.exec(server.stdout)[1]), 'SIGKILL');
  await server.waitFor(/(A worker has started.*){3}/s);
  expect([await counted(), await counted()]).toEqual(['10', '10']);
  server.child.kill('SIGTERM');
  expect(await server.finished()).toMatchObject({ code: 0, stderr: '' });
}, 60_000);
