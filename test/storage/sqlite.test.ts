import { mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { emptyDatabase } from '../support/databases.js';
import { install } from '../support/installation.js';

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
