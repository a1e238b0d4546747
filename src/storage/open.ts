import type { Clock } from '../base/clock.js';
import type { Config } from '../base/config/schema.js';
import { ensurePrivateFile } from '../base/data-dir.js';
import { cannotStart, hasCode, rootMessage } from '../base/errors.js';
import { type ConnectionPurpose, createDatabase, type Database } from './database.js';
import { migrate } from './migrate.js';

export const SQLITE_FILE = 'postern.db';

export type Location = Pick<Config, 'databaseUrl' | 'dataDir'>;

export async function connect(
  { databaseUrl, dataDir }: Location,
  purpose: ConnectionPurpose,
): Promise<Database> {
  if (databaseUrl !== undefined) {
    const { openPostgres } = await import('./postgres.js');
    return createDatabase(openPostgres(databaseUrl, purpose));
  }
  const { openSqlite } = await import('./sqlite.js');
  // SQLite gives its -wal and -shm files the mode of the main one.
  return createDatabase(await openSqlite(ensurePrivateFile(dataDir, SQLITE_FILE, ''), purpose));
}

export function cannotOpen(location: Location, error: unknown): Error {
  if (hasCode(error, 'cannot_start')) return error;
  const advice =
    location.databaseUrl === undefined
      ? `Check postern.db in ${location.dataDir} (POSTERN_DATA_DIR), and that this user may write there.`
      : 'Check databaseUrl (POSTERN_DATABASE_URL), that PostgreSQL is running, and that Postern has the database to itself.';
  return cannotStart(`Cannot open the database (${rootMessage(error)}). ${advice}`, error);
}

/** Opens the configured database, migrated to this version's format. */
export async function openDatabase(location: Location, clock: Clock): Promise<Database> {
  try {
    const migrating = await connect(location, 'migrating');
    await migrate(migrating, clock).finally(() => migrating.close());
    return await connect(location, 'serving');
  } catch (error) {
    throw cannotOpen(location, error);
  }
}
