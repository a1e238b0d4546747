import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { DAY_MS, MINUTE_MS } from '../../src/base/clock.js';
import { openStores } from '../../src/instance/stores.js';
import { SQLITE_FILE } from '../../src/storage/open.js';
import { authenticateForHost } from '../../src/web/host-guard.js';
import { onBothDatabases, onEveryStore } from '../support/databases.js';
import { COMMAND, install } from '../support/installation.js';
import { installWarm, stillCached, warm } from './warm.js';

const ALL = ['session', 'appCookie', 'key', 'app'];
const run = (site, statement) => sql.raw(statement).execute(site.db.sql);

onEveryStore('a cached check', (database) => {
  test("outlasts other people's sign-ins, renewals and sign-outs", async () => {
    const { site, other, checks, held } = await installWarm(database);
    await other.addAccount({ email: 'bob@example.com' });
    const bob = await other.signIn('bob@example.com');
    other.advance(2 * MINUTE_MS);
    expect((await bob.session()).session.lastActiveAt).toBe(site.clock() + 2 * MINUTE_MS);
    await bob.submit('/logout');
    await other.services.cleanUp();
    expect(await stillCached(checks, held)).toEqual(ALL);
  });

  test('ends on the next use after another instance revokes it', async () => {
    const { other, checks, held } = await installWarm(database);
    await other.services.sessions.revoke(held.session.session.id, COMMAND);
    expect([await checks.session(), await checks.appCookie()]).toEqual([null, null]);
    expect(await stillCached(checks, held)).toEqual(['key', 'app']);
  });

  test('shows a change that another instance makes to the session', async () => {
    const { other, checks, held } = await installWarm(database);
    const stores = await openStores(other);
    await other.db
      .transaction((tx) => stores.sessions.amend(tx, held.session.session.id, { is_two_step: 1 }))
      .finally(stores.close);
    expect((await checks.session()).session.isTwoStep).toBe(true);
  });

  test('is judged for expiry at each use, by what any instance last stored', async () => {
    const { site, other, browser, checks } = await installWarm(database);
    other.advance(6 * DAY_MS);
    await other
      .visitor({ headers: { cookie: `postern_session=${browser.cookies.get('postern_session')}` } })
      .session();
    site.advance(8 * DAY_MS);
    expect(await checks.session()).not.toBeNull();
    await warm(checks);
    site.advance(7 * DAY_MS);
    expect([await checks.session(), await checks.appCookie()]).toEqual([null, null]);
  });
});

onBothDatabases('a cached check', (database) => {
  test('follows changes made in plain SQL', async () => {
    const { other, checks } = await installWarm(database);
    const { session, key, app } = checks;
    for (const [statement, check, expected] of [
      ["update accounts set name = 'Anne'", session, { principal: { name: 'Anne' } }],
      ["update group_permissions set permission = 'x'", session, { principal: { permissions: ['x'] } }],
      ['delete from group_members', session, { principal: { groups: [] } }],
      [
        "insert into group_members select id, 'staff' from accounts",
        session,
        { principal: { groups: ['staff'] } },
      ],
      ["update api_keys set permissions = '[]'", key, { principal: { permissions: [] } }],
      ["update apps set name = 'Notes'", app, { name: 'Notes' }],
    ]) {
      await warm(checks);
      await run(other, statement);
      expect(await check(), statement).toMatchObject(expected);
    }
    await warm(checks);
    for (const table of ['api_keys', 'apps', 'sessions'])
      await run(other, database === 'sqlite' ? `delete from ${table}` : `truncate ${table} cascade`);
    expect([await session(), await key(), await app()]).toEqual([null, null, null]);
  });

  test('ends the moment that it expires, though that is within the minute', async () => {
    const { site, other, checks } = await installWarm(database);
    for (const table of ['sessions', 'api_keys'])
      await run(other, `update ${table} set expires_at = ${site.clock() + 10}`);
    const held = await warm(checks);
    site.advance(9);
    expect(await stillCached(checks, held)).toEqual(ALL);
    site.advance(1);
    expect([await checks.session(), await checks.appCookie(), await checks.key()]).toEqual([
      null,
      null,
      null,
    ]);
  });

  test('fails, and does not pass, while the changes cannot be read', async () => {
    const { site, browser, checks } = await installWarm(database);
    await site.db.close();
    for (const check of Object.values(checks))
      await expect(check()).rejects.toMatchObject({ code: 'storage_unavailable' });
    expect((await browser.get('/api/session')).status).toBe(503);
  });
});

test.for([
  ['api_keys', 'hash', ['key']],
  ['api_keys', 'name_key', ['key']],
  ['apps', 'origin', ['app']],
  ['apps', 'name_key', ['app']],
  ['accounts', 'email', ['session', 'appCookie']],
  ['accounts', 'username_key', ['session', 'appCookie']],
])(
  "a row of %s that SQLite's REPLACE pushes out by its %s leaves the cache",
  async ([table, column, ended]) => {
    for (const statement of ['replace', 'update or replace']) {
      const { site, checks, held } = await installWarm('sqlite');
      // As in the sqlite3 shell, where nothing cascades.
      const shell = new Sqlite(join(site.storage.dataDir, SQLITE_FILE));
      shell.pragma('foreign_keys = off');
      const old = shell.prepare(`select * from ${table}`).get();
      const row = { ...old };
      for (const name of ['id', 'hash', 'name_key', 'origin', 'email', 'username_key'])
        if (name in row) row[name] = 'other';
      if (statement === 'replace') row[column] = old[column];
      shell.prepare(`replace into ${table} values (${Object.keys(row).map((name) => `@${name}`)})`).run(row);
      if (statement !== 'replace')
        shell.prepare(`${statement} ${table} set ${column} = ? where id = 'other'`).run(old[column]);
      shell.close();
      expect(await stillCached(checks, held), statement).toEqual(ALL.filter((name) => !ended.includes(name)));
    }
  },
);

test("an app's cookie in the cache opens no other app, and a session's opens no other kind", async () => {
  const { site, app, browser, appCookie: value } = await installWarm('sqlite');
  const { authenticate } = site.services;
  const token = browser.cookies.get('postern_session');
  const attempts = [
    { type: 'appCookie', app: { ...app, id: 'other' }, value },
    { type: 'appCookie', app: { ...app, url: 'https://moved.example.com' }, value },
    { type: 'sessionCookie', kind: 'participant', value: token },
    { type: 'apiKey', value: token },
  ];
  expect(await Promise.all(attempts.map((one) => authenticate(one)))).toEqual([null, null, null, null]);
});

test('a host app may change the principal that it is handed, and no other request sees that', async () => {
  const { site, browser } = await installWarm('sqlite');
  const headers = { cookie: `postern_session=${browser.cookies.get('postern_session')}` };
  const ask = () => authenticateForHost(site.app.site, new Request('http://localhost/', { headers }));
  const first = await ask();
  first.principal.permissions.push('admin');
  first.session.isTwoStep = true;
  expect(await ask()).toMatchObject({
    principal: { permissions: ['wiki:read'] },
    session: { isTwoStep: false },
  });
});

test('a change of the stored settings empties the cache', async () => {
  const { site, other, checks, held } = await installWarm('sqlite');
  await other.services.settings.change({ 'brand.name': 'Club' }, COMMAND);
  await site.work.settings();
  expect(await stillCached(checks, held)).toEqual([]);
});

test('with sessions.cacheEntries at 0, every check reads storage', async () => {
  const site = await install({ sessions: { cacheEntries: 0 } });
  const app = await site.services.apps.add({ name: 'Wiki', url: 'https://wiki.example.com' }, COMMAND);
  const [first, second] = [
    await site.services.apps.atOrigin(app.url),
    await site.services.apps.atOrigin(app.url),
  ];
  expect(second).toEqual(first);
  expect(second).not.toBe(first);
});
