import { join } from 'node:path';
import { expect, test } from 'vitest';
import { emptyDatabase, temporaryFolder } from '../support/databases.js';
import { postern, serve, start, storageVariables } from '../support/processes.js';
import { secretIn } from './populated.js';

test('beside a running server: doctor passes, a backup restores, and a rotation stops it serving', async () => {
  const server = await serve();
  const healthCheck = async () =>
    (await start(process.execPath, ['deploy/health-check.js'], { env: server.env }).finished()).code;
  expect(await healthCheck()).toBe(0);
  const examined = await server.command(['doctor', '--json']);
  expect(examined.code).toBe(0);
  expect(JSON.parse(examined.stdout)).toContainEqual(expect.objectContaining({ check: 'url', status: 'ok' }));

  const file = join(temporaryFolder(), 'backup');
  expect((await server.command(['backup', file])).stdout).toMatch(/Keep a copy of .*master-secret/);
  const secret = secretIn({ dataDir: server.env.POSTERN_DATA_DIR });
  const env = { ...server.env, ...storageVariables(await emptyDatabase()), POSTERN_SECRET: secret };
  expect((await postern(['doctor'], { env })).code).toBe(1);
  expect(await postern(['restore', file], { env })).toMatchObject({ code: 0, stderr: '' });

  expect(await server.command(['secret', 'rotate'])).toMatchObject({ code: 0, stderr: '' });
  await server.waitFor(/secret has been replaced/);
  expect(await healthCheck()).toBe(1);
  expect(await server.command(['doctor'])).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/not ready/),
  });
}, 60_000);
