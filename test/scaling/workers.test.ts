import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sendRaw } from '../gateway/real-proxies.js';
import { PASSWORD } from '../support/installation.js';
import { QUICK, serve } from '../support/processes.js';

const logged = ({ stdout }, text) =>
  stdout
    .split('\n')
    .slice(0, -1)
    .filter((line) => line.includes(text))
    .map((line) => JSON.parse(line));
const workersOf = (server) => logged(server, 'A worker has started').map(({ pid }) => pid);

test('workers share SQLite and a port, start once, are replaced, and stop together', async () => {
  const server = await serve({ args: ['--workers', '2'], env: { ...QUICK, POSTERN_SMPT_URL: 'x' } });
  const browser = server.visitor();
  await browser.submit(server.setupLink, { email: 'ann@example.com', name: 'Ann', password: PASSWORD });
  const cookie = `postern_session=${browser.cookies.get('postern_session')}`;
  // A new connection each time, so that every worker gets some.
  const statuses = () =>
    Promise.all(
      Array.from({ length: 6 }, async () => (await sendRaw(server.url, '/api/session', { cookie })).status),
    );
  expect(await statuses()).toEqual(Array(6).fill(200));
  expect(await server.command(['serve', '--workers', '2'])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^postern: Cannot listen.*\npostern: A worker could not start.\n$/),
  });

  process.kill(workersOf(server)[0], 'SIGKILL');
  await server.waitFor(/will be replaced/);
  expect(await statuses()).toEqual(Array(6).fill(200));
  await expect.poll(() => workersOf(server)).toHaveLength(3);
  await browser.submit('/logout');
  expect(await statuses()).toEqual(Array(6).fill(401));

  server.child.kill('SIGTERM');
  expect(await server.finished()).toMatchObject({ code: 0, stderr: '' });
  for (const once of ['no administrator yet', 'Postern is ready', 'is not a setting', 'will be replaced'])
    expect(logged(server, once), once).toHaveLength(1);
  for (const pid of workersOf(server)) expect(() => process.kill(pid, 0)).toThrow('ESRCH');
});

test('a worker that cannot start is tried again after longer and longer pauses', async () => {
  const server = await serve({ args: ['--workers', '2'] });
  const secret = join(server.env.POSTERN_DATA_DIR, 'master-secret');
  renameSync(secret, `${secret}.away`);
  process.kill(workersOf(server)[1], 'SIGKILL');
  await server.waitFor(/"afterMs":500.*\n/);
  renameSync(`${secret}.away`, secret);
  await expect.poll(() => workersOf(server)).toHaveLength(3);
  expect(
    logged(server, 'will be replaced')
      .map(({ afterMs }) => afterMs)
      .slice(0, 2),
  ).toEqual([250, 500]);
  expect((await server.visitor().get(server.setupLink)).status).toBe(200);
});
