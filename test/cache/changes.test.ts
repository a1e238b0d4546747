import { sql } from 'kysely';
import pg from 'pg';
import { describe, expect, inject, onTestFinished, test, vi } from 'vitest';
import { prepareAppByOrigin } from '../../src/auth/apps/queries.js';
import { createAuthenticate } from '../../src/auth/core/sessions/authenticate.js';
import { createSqlSessionStore } from '../../src/auth/core/sessions/sql-store.js';
import { createCache } from '../../src/storage/cache.js';
import { followChanges, purgeChanges, WATCHED_TABLES } from '../../src/storage/changes.js';
import { describeTables } from '../../src/storage/schema.js';
import { onBothDatabases } from '../support/databases.js';
import { COMMAND, install } from '../support/installation.js';
import { runSql } from '../support/postgres.js';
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

  test('is relied on again once its triggers are back', async () => {
    const { db, readChanges } = await following(database);
    const name = 'sessions_changes_delete';
    const [off, on] =
      database === 'sqlite'
        ? [
            `drop trigger ${name}`,
            (await run(db, `select sql from sqlite_master where name = '${name}'`)).rows[0].sql,
          ]
        : ['disable', 'enable'].map((verb) => `alter table sessions ${verb} trigger changes_rows`);
    await run(db, off);
    await run(db, "insert into access_changes (subject) values ('*')");
    expect([await readChanges(), await readChanges()]).toEqual(['everything', 'everything']);
    await run(db, on);
    await addKeys(db, 1);
    expect([await readChanges(), await readChanges()]).toEqual(['everything', []]);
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

  test('makes a commit wait for one that has its number, but not in another schema', async () => {
    const [{ db, readChanges }, neighbour] = [await following('postgres'), await following('postgres')];
    const waiting = `select 1 from pg_locks where locktype = 'advisory' and pg_backend_pid() = any (pg_blocking_pids(pid))`;
    let second;
    await db.transaction(async (tx) => {
      // As in a restore or a migration.
      await run(tx, 'set constraints all immediate');
      await addKeys(tx, 1, 'first');
      await addKeys(neighbour.db, 1);
      second = addKeys(db, 1, 'second');
      await expect.poll(async () => (await run(tx, waiting)).rows).toHaveLength(1);
      expect(await readChanges()).toEqual([]);
    });
    await second;
    expect(await readChanges()).toEqual(['first1', 'second1']);
  });

  test.for([1, 2, 5000])('goes on from its newest row in a copy whose sequence is %i behind', async (gap) => {
    const { db, readChanges } = await following('postgres');
    await run(db, `update access_changes set position = position + ${gap}`);
    await readChanges();
    await addKeys(db, 2);
    await run(db, "update api_keys set id = 'moved' where id = 'key1'");
    expect((await readChanges()).toSorted()).toEqual(['key1', 'key1', 'key2', 'moved']);
  });

  test('has a change by a writer whose snapshot is older than the newest row', async () => {
    const { db, readChanges, storage } = await following('postgres');
    const client = new pg.Client(storage.databaseUrl);
    await client.connect();
    onTestFinished(() => client.end());
    await addKeys(db, 1, 'early');
    await client.query('begin isolation level repeatable read; delete from api_keys');
    await addKeys(db, 1, 'late');
    await client.query('commit');
    expect(await readChanges()).toEqual(['early1', 'late1', 'early1']);
  });

  test('has a change by a role with another search path and only the documented rights', async () => {
    const { db, readChanges, addAccount } = await following('postgres');
    const { id } = await addAccount({ password: undefined, groups: ['staff'] });
    const [{ schema }] = (await run(db, 'select current_schema() as schema')).rows;
    await readChanges();
    const results = await runSql(
      inject('postgresUrl'),
      `create role ${schema};
      grant usage on schema ${schema} to ${schema};
      grant select, update, delete on ${schema}.accounts, ${schema}.group_members to ${schema};
      grant select, insert on ${schema}.access_changes, ${schema}.account_notes to ${schema};
      set role ${schema};
      set search_path = public;
      update ${schema}.accounts set disabled_at = 1;
      delete from ${schema}.group_members;
      show search_path`,
    );
    expect(results.at(-1).rows).toEqual([{ search_path: 'public' }]);
    expect(await readChanges()).toEqual([id, id]);
    expect((await run(db, 'select type from account_notes order by id')).rows).toEqual([
      { type: 'disabled' },
      { type: 'changed' },
    ]);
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
    for (const { opcode, p1, p2, p4 } of steps) {
      if (opcode === 'OpenRead')
        cursors.set(
          p1,
          objects.find(({ rootpage }) => rootpage === p2),
        );
      const isSeek = /^Seek[GL][ET]$/.test(opcode);
      if ((opcode !== 'Column' && !isSeek) || !cursors.has(p1)) continue;
      const { name, tbl_name: table, type } = cursors.get(p1);
      const columns =
        type === 'table'
          ? tables.find((one) => one.name === table).columns
          : (await run(site.db, `select name from pragma_index_info('${name}')`)).rows.map((row) => row.name);
      // A seek compares the first columns of an index without reading them.
      for (const column of isSeek ? columns.slice(0, Number(p4)) : [columns[p2]])
        used.add(`${table}.${column}`);
    }
  }

  expect([...used]).toEqual(
    expect.arrayContaining(['accounts.disabled_at', 'spaces.slug', 'apps.settings', 'api_keys.hash']),
  );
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
