import { randomBytes } from 'node:crypto';
import { existsSync, mkdtempSync, readFileSync, rmSync, statfsSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, inject, onTestFinished } from 'vitest';
import { ensurePrivateFile } from '../../src/base/data-dir.js';
import { openDatabase, SQLITE_FILE } from '../../src/storage/open.js';
import { runSql } from './postgres.js';

const freeBytesIn = (folder) =>
  existsSync(folder) ? statfsSync(folder).bavail * statfsSync(folder).bsize : 0;

/** In memory where there is room, because SQLite waits for the disk at every commit. */
const DATA_PARENT = freeBytesIn('/dev/shm') > 2 ** 30 ? '/dev/shm' : tmpdir();

/** A folder that lasts as long as the test. */
export function temporaryFolder(parent = tmpdir()) {
  const folder = mkdtempSync(join(parent, 'postern-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The settings for an empty database of this kind. On PostgreSQL it is a schema, which is quicker to make. "redis" is that and Redis. */
export async function emptyDatabase(kind = 'sqlite') {
  const dataDir = join(temporaryFolder(DATA_PARENT), 'data');
  if (kind === 'sqlite') return { dataDir };
  if (kind === 'redis') return { ...(await emptyDatabase('postgres')), redisUrl: inject('redisUrl') };
  const server = inject('postgresUrl');
  const schema = `test_${randomBytes(8).toString('hex')}`;
  await runSql(server, `create schema ${schema}`);
  return { dataDir, databaseUrl: `${server}?options=${encodeURIComponent(`-c search_path=${schema}`)}` };
}

let migratedFile;

/** As `emptyDatabase`, but on SQLite it is a copy of one that this process has migrated. */
export async function unusedDatabase(kind) {
  const storage = await emptyDatabase(kind);
  if (kind !== 'sqlite') return storage;
  if (migratedFile === undefined) {
    const first = await emptyDatabase();
    await (await openDatabase(first, () => 0)).close();
    migratedFile = readFileSync(join(first.dataDir, SQLITE_FILE));
  }
  writeFileSync(ensurePrivateFile(storage.dataDir, SQLITE_FILE), migratedFile);
  return storage;
}

/** Runs one suite on both databases. `define` gets "sqlite" or "postgres". */
export function onBothDatabases(name, define) {
  describe(`${name}, on SQLite`, () => define('sqlite'));
  describe.skipIf(!inject('postgresUrl'))(`${name}, on PostgreSQL`, () => define('postgres'));
}

export const lacksRedis = () => !inject('postgresUrl') || !inject('redisUrl');

/** For sessions and counters. `define` also gets "redis". */
export function onEveryStore(name, define) {
  onBothDatabases(name, define);
  describe.skipIf(lacksRedis())(`${name}, on Redis`, () => define('redis'));
}
