import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, inject, onTestFinished } from 'vitest';
import { runSql } from './postgres.js';

/** A folder that lasts as long as the test. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'postern-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The settings for an empty database of this kind. On PostgreSQL it is a schema, which is quicker to make. "redis" is that and Redis. */
export async function emptyDatabase(kind = 'sqlite') {
  const dataDir = join(temporaryFolder(), 'data');
  if (kind === 'sqlite') return { dataDir };
  if (kind === 'redis') return { ...(await emptyDatabase('postgres')), redisUrl: inject('redisUrl') };
  const server = inject('postgresUrl');
  const schema = `test_${randomBytes(8).toString('hex')}`;
  await runSql(server, `create schema ${schema}`);
  return { dataDir, databaseUrl: `${server}?options=${encodeURIComponent(`-c search_path=${schema}`)}` };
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
