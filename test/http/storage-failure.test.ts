import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, onTestFinished, test } from 'vitest';
import { onBothDatabases } from '../support/databases.js';
import { install, PASSWORD } from '../support/installation.js';

const CREDENTIALS = { identifier: 'admin@example.com', password: PASSWORD };

onBothDatabases('when storage is out of reach', (database) => {
  test('whatever needs it is a 503 that keeps the cookie', async () => {
    const before = await install({ database });
    const browser = await before.administrator();
    const { hidden } = await browser.get('/account');
    const stranger = before.visitor();
    const login = await stranger.get('/login');
    await before.close();

    for (const { status, headers } of [
      ...(await Promise.all(
        ['/', '/admin', '/api/session', '/link/x', '/readyz'].map((path) => browser.get(path)),
      )),
      await browser.post('/logout', hidden),
      await stranger.post('/login', { ...login.hidden, ...CREDENTIALS }),
      await stranger.post('/login/link', { ...login.hidden, email: 'admin@example.com' }),
    ]) {
      expect([status, headers.get('retry-after')]).toEqual([503, '5']);
      expect(headers.get('set-cookie') ?? '').not.toContain('postern_session');
    }
    expect((await browser.get('/healthz')).status).toBe(200);

    const after = (await install({ database: before.storage })).visitor();
    after.cookies.set('postern_session', browser.cookies.get('postern_session'));
    expect((await after.get('/admin')).status).toBe(200);
    expect((await after.get('/readyz')).status).toBe(200);
  });
});

test('while another process locks SQLite, sign-in is a 503 that counts as no guess, and sessions work', async () => {
  const limits = { passwordsPerIdentifier: { max: 1 } };
  const { administrator, visitor, storage } = await install({ limits });
  const admin = await administrator();
  const other = new Sqlite(join(storage.dataDir, 'postern.db'), { fileMustExist: true });
  onTestFinished(() => other.close());
  other.exec('begin immediate');
  expect(await visitor().submit('/login', CREDENTIALS)).toMatchObject({
    status: 503,
    heading: 'Back in a moment',
  });
  expect(await admin.session()).not.toBeNull();
  other.exec('rollback');
  expect((await visitor().submit('/login', CREDENTIALS)).status).toBe(303);
});
