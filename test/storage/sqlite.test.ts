import { mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { UNSYNCED } from '../../src/storage/database.js';
import { emptyDatabase } from '../support/databases.js';
import { install, PASSWORD } from '../support/installation.js';

/** Holds the write lock as another program would, and returns the way to let go. */
function lock({ dataDir }) {
  const other = new Sqlite(join(dataDir, 'postern.db'));
  onTestFinished(() => void other.close());
  other.exec('begin immediate');
  return () => other.exec('rollback');
}

test('the data folder and every file in it are for the owner only', async () => {
  const { storage, addAccount } = await install();
  await addAccount();
  const modeOf = (name) => (statSync(join(storage.dataDir, name)).mode & 0o777).toString(8);
  expect(Object.fromEntries(['.', ...readdirSync(storage.dataDir)].map((n) => [n, modeOf(n)]))).toEqual({
    '.': '700',
    'master-secret': '600',
    'postern.db': '600',
    'postern.db-shm': '600',
    'postern.db-wal': '600',
  });
});

test('writes go through a log that is synced at each commit', async () => {
  const { db } = await install();
  const pragma = async (name) => (await sql.raw(`pragma ${name}`).execute(db.sql)).rows[0][name];
  expect(await pragma('journal_mode')).toBe('wal');
  expect(await pragma('synchronous')).toBe(2);
});

test('an unsynced commit is seen at once, and no later write is left unsynced by it', async () => {
  const { db } = await install();
  const level = async (from) => (await sql`pragma synchronous`.execute(from.sql)).rows[0].synchronous;
  const close = (from, at) => from.sql.updateTable('installation').set({ checklist_closed_at: at });
  const unsyncedWrites = [
    () => db.transaction((tx) => close(tx, 1).execute(), UNSYNCED),
    () => db.transaction(() => Promise.reject(new Error()), UNSYNCED).catch(() => {}),
    () => db.writeEventually('key', close(db, 1)),
  ];
  expect(await db.transaction(level, UNSYNCED)).toBe(1);
  for (const write of unsyncedWrites) {
    await write();
    expect(await db.sql.selectFrom('installation').selectAll().execute()).toMatchObject([
      { checklist_closed_at: 1 },
    ]);
    expect(await level(db)).toBe(2);
    await write();
    expect(await db.transaction(level)).toBe(2);
  }
});

test.each([
  ['a right password', 'ann@example.com', PASSWORD],
  ['a wrong password', 'ann@example.com', 'not it'],
  ['an unknown identifier', 'bob@example.com', 'not it'],
])('%s is answered only after a synced commit has followed its count', async (_, identifier, password) => {
  const { db, addAccount, visitor } = await install();
  await addAccount();
  await sql`create temp table commits (written text, level integer)`.execute(db.sql);
  for (const table of ['counters', 'audit']) {
    const note = `insert into commits select '${table}', synchronous from pragma_synchronous`;
    await sql
      .raw(`create temp trigger on_${table} after insert on ${table} begin ${note}; end`)
      .execute(db.sql);
  }
  await visitor().submit('/login', { identifier, password });
  expect((await sql`select * from commits`.execute(db.sql)).rows.map(Object.values)).toEqual([
    ['counters', 1],
    ['counters', 1],
    ['audit', 2],
  ]);
});

test('a write waits for a brief lock without blocking the event loop', async () => {
  const { storage, db } = await install();
  const unlock = lock(storage);
  const writing = db.sql.insertInto('groups').values({ name: 'crew', description: '' }).execute();
  await nextTurn();
  unlock();
  await expect(writing).resolves.toHaveLength(1);
});

test('under a lasting lock writes are unavailable, reads go on, and nobody is signed out', async () => {
  const { storage, addAccount, signIn } = await install();
  await addAccount();
  const browser = await signIn();
  const { csrfToken } = await browser.session();
  const unlock = lock(storage);
  const [failure, answer] = await Promise.all([
    addAccount({ email: 'bob@example.com' }).catch((error) => error),
    browser.post('/logout', { csrf_token: csrfToken }),
  ]);
  expect(failure.code).toBe('storage_unavailable');
  expect(answer.status).toBe(503);
  expect((await browser.session()).principal.email).toBe('ann@example.com');
  unlock();
  await expect(addAccount({ email: 'bob@example.com' })).resolves.toMatchObject({ kind: 'account' });
});

test('a file that is no database stops start-up, and names the setting', async () => {
  const storage = await emptyDatabase();
  mkdirSync(storage.dataDir);
  writeFileSync(join(storage.dataDir, 'postern.db'), 'These are notes. '.repeat(100));
  await expect(install({ database: storage })).rejects.toThrow(/not a database.*POSTERN_DATA_DIR/);
});

test('a data folder that cannot be made stops start-up, and names the setting', async () => {
  const storage = await emptyDatabase();
  writeFileSync(storage.dataDir, '');
  await expect(install({ database: storage })).rejects.toThrow(/Cannot write.*POSTERN_DATA_DIR/);
});
