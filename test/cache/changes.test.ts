import { sql } from 'kysely';
import { describe, expect, inject, test, vi } from 'vitest';
import { prepareAppByOrigin } from '../../src/auth/apps/queries.js';
import { createAuthenticate } from '../../src/auth/core/sessions/authenticate.js';
import { createSqlSessionStore } from '../../src/auth/core/sessions/sql-store.js';
import { createCache } from '../../src/storage/cache.js';
import { followChanges, purgeChanges, WATCHED_TABLES } from '../../src/storage/changes.js';
import { describeTables } from '../../src/storage/schema.js';
import { onBothDatabases } from '../support/databases.js';
import { COMMAND, install } from '../support/installation.js';
import { installWarm, stillCached } from './warm.js';

const run = (from, statement) => sql.raw(statement).execute(from.sql);
const addKeys = (from, count, prefix = 'key') =>
  run(
    from,
    `with recursive numbers (n) as (select 1 union all select n + 1 from numbers where n < ${count})
    insert into api_keys (id, hash, hint, name, name_key, permissions, created_by, created_at)
    select '${prefix}' || n, '${prefix}' || n, '', '', '${prefix}' || n, '[]', '', 0 from numbers`,
  );

async function following(database) {
  const site = await install({ database });
  const readChanges = followChanges(site.db, site.log);
  expect(await readChanges()).toBe('everything');
  return { ...site, readChanges };
}

onBothDatabases('the record of changes', (database) => {
  test('names whom a committed change was about, once', async () => {
    const { db, readChanges } = await following(database);
    await addKeys(db, 2);
    expect(await readChanges()).toEqual(['key1', 'key2']);
    await run(db, "update api_keys set id = 'moved' where id = 'key1'");
    expect((await readChanges()).toSorted()).toEqual(['key1', 'moved']);
    expect(await readChanges()).toEqual([]);
  });

  test('has nothing of a lock, a note of activity or a rollback', async () => {
    const { db, readChanges, addAccount, signIn } = await following(database);
    await addAccount();
    await signIn();
    await addKeys(db, 1);
    await readChanges();
    await run(db, 'update accounts set name = name');
    await run(db, 'update api_keys set last_used_at = 1');
    await run(db, 'update sessions set last_active_at = last_active_at + 1, expires_at = expires_at + 1');
    const undone = db.transaction((tx) =>
      run(tx, 'delete from sessions').then(() => Promise.reject(new Error('Undo'))),
    );
    await expect(undone).rejects.toThrow('Undo');
    expect(await readChanges()).toEqual([]);
  });

  test('says "everything" after more changes than it lists, and the clean-up keeps what it lists', async () => {
    const { db, readChanges } = await following(database);
    await addKeys(db, 1500);
    expect(await readChanges()).toBe('everything');
    await addKeys(db, 900, 'more');
    await purgeChanges(db);
    expect(await db.sql.selectFrom('access_changes').select('position').execute()).toHaveLength(1000);
    expect(await readChanges()).toHaveLength(900);
  });

  test('says "everything" when the database has gone back in time, even if it has caught up in number', async () => {
    const { db, readChanges } = await following(database);
    await addKeys(db, 3);
    await readChanges();
    await run(db, 'delete from access_changes where position > 1');
    if (database === 'postgres') await run(db, 'alter table access_changes alter position restart with 2');
    await addKeys(db, 4, 'later');
    expect(await readChanges()).toBe('everything');
  });

  test('is not relied on while it is empty, or lacks a trigger', async () => {
    const { site, other, checks, held } = await installWarm(database);
    await run(
      other.db,
      database === 'sqlite'
        ? 'drop trigger sessions_changes_delete'
        : 'alter table sessions disable trigger changes_rows',
    );
    await run(other.db, 'delete from access_changes');
    expect(await stillCached(checks, held)).toEqual([]);
    await addKeys(other.db, 1);
    for (let round = 0; round < 3; round += 1) expect(await checks.session()).not.toBeNull();
    await run(other.db, 'delete from sessions');
    expect(await checks.session()).toBeNull();
    expect(site.logs.filter(({ message }) => message.includes('triggers are missing'))).toHaveLength(1);
  });
});

describe.skipIf(!inject('postgresUrl'))('the record of changes, on PostgreSQL', () => {
  test('has a change that began first and was committed last, and holds up no other meanwhile', async () => {
    const { db, readChanges } = await following('postgres');
    await db.transaction(async (tx) => {
      await addKeys(tx, 1, 'slow');
      await addKeys(db, 1, 'quick');
      expect(await readChanges()).toEqual(['quick1']);
    });
    expect(await readChanges()).toEqual(['slow1']);
  });

  test('misses none of many commits that race each other and the reader', async () => {
    const { db, readChanges } = await following('postgres');
    const heard = [];
    let isWriting = true;
    const writers = Array.from({ length: 6 }, async (_, writer) => {
      for (let round = 0; round < 50; round += 1) await addKeys(db, 1, `${writer}-${round}-`);
    });
    const written = Promise.all(writers).finally(() => (isWriting = false));
    while (isWriting) heard.push(await readChanges());
    await written;
    heard.push(await readChanges());
    expect(new Set(heard.flat()).size).toBe(300);
  });
});

/** They are in a cached read, and only ever move forward as a note of activity. An entry ends before that matters. */
const ACTIVITY = ['api_keys.last_used_at'];

test('every table and column that a cached read uses is watched by a trigger', async () => {
  const site = await install();
  const prepare = vi.spyOn(site.db, 'prepare');
  const cache = createCache({ ...site, maxEntries: 1 });
  createAuthenticate({ ...site, cache, sessionStore: createSqlSessionStore(site) });
  prepareAppByOrigin(site.db, cache);
  const reads = prepare.mock.calls
    .map(([query]) => query.compile().sql)
    .filter((text) => !text.includes('app_passwords'));
  const { rows: triggers } = await run(site.db, "select name, sql from sqlite_master where type = 'trigger'");

  // SQLite's own plan says which columns a statement reads.
  const { rows: objects } = await run(site.db, 'select name, tbl_name, type, rootpage from sqlite_master');
  const tables = await describeTables(site.db);
  const used = new Set();
  for (const text of reads) {
    const { rows: steps } = await run(site.db, `explain ${text.replace('?', "''")}`);
    const cursors = new Map();
    for (const { opcode, p1, p2 } of steps) {
      if (opcode === 'OpenRead')
        cursors.set(
          p1,
          objects.find(({ rootpage }) => rootpage === p2),
        );
      if (opcode !== 'Column' || !cursors.has(p1)) continue;
      const { name, tbl_name: table, type } = cursors.get(p1);
      const columns =
        type === 'table'
          ? tables.find((one) => one.name === table).columns
          : (await run(site.db, `select name from pragma_index_info('${name}')`)).rows.map((row) => row.name);
      used.add(`${table}.${columns[p2]}`);
    }
  }

  expect([...used]).toEqual(expect.arrayContaining(['accounts.disabled_at', 'spaces.slug', 'apps.settings']));
  const unwatched = [...used].filter((name) => {
    const [table, column] = name.split('.');
    const condition = triggers.find((one) => one.name === `${table}_changes_update`)?.sql.split('begin')[0];
    return !WATCHED_TABLES.includes(table) || !new RegExp(`new\\.${column}\\b`).test(condition);
  });
  expect(unwatched).toEqual(ACTIVITY);
});

test("renaming a space is recorded as anyone's change", async () => {
  const { services, readChanges, db } = await following('sqlite');
  await services.spaces.add({ slug: 'party', name: 'Party' }, COMMAND);
  await readChanges();
  await run(db, "update spaces set name = 'Picnic'");
  expect(await readChanges()).toBe('everything');
});
