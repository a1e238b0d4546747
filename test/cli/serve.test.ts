import { expect, test } from 'vitest';
import { emptyDatabase, onBothDatabases } from '../support/databases.js';
import { linkIn, PASSWORD } from '../support/installation.js';
import { freePort } from '../support/ports.js';
import { postern, serve, storageVariables } from '../support/processes.js';
import { startSmtp } from '../support/smtp.js';
import { head, openConnection } from './raw-http.js';

const ANN = { email: 'ann@example.com', name: 'Ann', password: PASSWORD };
const NO_WORD_LISTS = { POSTERN_PASSWORDS_MIN_STRENGTH: '0' };

test('/healthz and /readyz answer at the root and under the path, with no cookie', async () => {
  const { port } = await serve({ prefix: '/auth' });
  for (const path of ['/healthz', '/readyz', '/auth/healthz', '/auth/readyz']) {
    const answer = await fetch(`http://127.0.0.1:${port}${path}`);
    expect([answer.status, await answer.json(), answer.headers.getSetCookie()]).toEqual([
      200,
      { status: 'ok' },
      [],
    ]);
  }
});

test('the log is JSON lines, with routes in place of paths and a warning for a stray variable', async () => {
  const server = await serve({ env: { POSTERN_LOG_LEVEL: 'debug', POSTERN_SMPT_URL: 'swordfish' } });
  await server.visitor().get(server.setupLink);
  server.child.kill('SIGINT');
  const { code, stdout, stderr } = await server.finished();
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  const lines = stdout.trim().split('\n');
  const entries = lines.map((line) => JSON.parse(line));
  for (const { level, time, msg } of entries) expect(level && msg && Date.parse(time)).toBeTruthy();
  expect(entries).toContainEqual(expect.objectContaining({ route: '/setup/{token}', status: 200 }));
  expect(entries).toContainEqual(expect.objectContaining({ level: 'warn', variable: 'POSTERN_SMPT_URL' }));
  expect(lines.filter((line) => line.includes(server.setupLink.slice(-43)))).toHaveLength(1);
  expect(stdout).not.toContain('swordfish');
});

test('development mode logs a link that works', async () => {
  const server = await serve({ env: { POSTERN_ENV: 'development' } });
  await server.command(['user', 'add', ANN.email]);
  await server.visitor().submit('/login/link', { email: ANN.email });
  const text = await server.waitFor(/DEV MODE: link for ann@example.com.*\n/);
  expect((await server.visitor().submit(linkIn({ text }))).status).toBe(303);
});

test('development mode is refused under NODE_ENV=production', async () => {
  const env = {
    ...storageVariables(await emptyDatabase()),
    POSTERN_LISTEN: '127.0.0.1:0',
    POSTERN_ENV: 'development',
    NODE_ENV: 'production',
  };
  expect(await postern(['serve'], { env })).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(/^postern: env \(POSTERN_ENV\).*NODE_ENV is production.*\n$/),
  });
});

test('a second start on the same port fails with the fix, and leaves the setup link working', async () => {
  const server = await serve();
  expect(await server.command(['serve'])).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(/^postern: Cannot listen.*EADDRINUSE.*POSTERN_LISTEN.*\n$/),
  });
  expect((await server.visitor().get(server.setupLink)).status).toBe(200);
});

test('a start that fails after taking the port exits instead of hanging', async () => {
  const { env, command } = await serve();
  const otherSecret = { POSTERN_LISTEN: '127.0.0.1:0', POSTERN_SECRET: 'x'.repeat(32) };
  expect(await postern(['serve'], { env: { ...env, ...otherSecret } })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('master secret has changed'),
  });
  expect((await command(['user', 'list', '--json'])).stdout).toBe('[]\n');
});

onBothDatabases('stopping', (database) => {
  test('SIGTERM drops new and unused connections, finishes the request under way, and exits 0', async () => {
    const server = await serve({ database, env: NO_WORD_LISTS });
    const browser = server.visitor();
    const body = new URLSearchParams({ ...(await browser.get(server.setupLink)).hidden, ...ANN }).toString();
    const unused = await openConnection(server.port);
    const { send, statuses } = await openConnection(server.port);
    send(
      head(
        `POST ${new URL(server.setupLink).pathname} HTTP/1.1`,
        `Host: localhost:${server.port}`,
        `Cookie: ${[...browser.cookies].map((pair) => pair.join('=')).join('; ')}`,
        'Content-Type: application/x-www-form-urlencoded',
        `Content-Length: ${body.length}`,
        'Expect: 100-continue',
      ),
    );
    await expect.poll(statuses).toEqual([100]);

    server.child.kill('SIGTERM');
    await expect.poll(() => openConnection(server.port).catch(({ code }) => code)).toBe('ECONNREFUSED');
    await expect.poll(() => unused.socket.destroyed).toBe(true);
    server.child.kill('SIGTERM');
    send(body);
    await expect.poll(statuses).toEqual([100, 303]);
    expect(await server.finished()).toMatchObject({ code: 0, stderr: '' });
  });

  test('an account, a session and a promised mail all survive SIGKILL', async () => {
    const smtpPort = await freePort();
    const env = { ...NO_WORD_LISTS, POSTERN_SMTP_URL: `smtp://127.0.0.1:${smtpPort}` };
    const first = await serve({ database, env });
    const browser = first.visitor();
    await browser.submit(first.setupLink, ANN);
    await first.visitor().submit('/login/link', { email: ANN.email });
    // A kill in the middle of an attempt would leave the mail claimed for longer than a test can wait.
    await expect.poll(async () => (await browser.get('/admin/mail')).text).toContain('Retrying');
    first.child.kill('SIGKILL');
    await first.finished();

    const smtp = await startSmtp({ port: smtpPort });
    const second = await serve({ env: first.env });
    expect(second.setupLink).toBeUndefined();
    expect((await browser.session()).principal.email).toBe(ANN.email);
    expect((await second.visitor().submit(linkIn(await smtp.next(ANN.email)))).status).toBe(303);
  });
});
