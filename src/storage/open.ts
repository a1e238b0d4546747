import { sql } from 'kysely';
import type { Clock } from '../base/clock.js';
import { type Config, USUAL_POOL_SIZE } from '../base/config/schema.js';
import { ensurePrivateFile } from '../base/data-dir.js';
import { cannotStart, hasCode, rootMessage } from '../base/errors.js';
import { type ConnectionPurpose, createDatabase, type Database } from './database.js';
import { explanationIn, type Warn } from './explained.js';
import { migrate, migrations, versionOf } from './migrate.js';

export const SQLITE_FILE = 'postern.db';

export type Location = Pick<Config, 'databaseUrl' | 'dataDir'> & { databasePoolSize?: number };

function onceEach(warn: Warn): Warn {
  const said = new Set<string>();
  return (message) => {
    if (!said.has(message)) warn(message);
    said.add(message);
  };
}

export async function connect(
  { databaseUrl, databasePoolSize = USUAL_POOL_SIZE, dataDir }: Location,
  purpose: ConnectionPurpose,
  warn: Warn = () => {},
): Promise<Database> {
  if (databaseUrl !== undefined) {
    const { openPostgres } = await import('./postgres.js');
    return createDatabase(openPostgres(databaseUrl, databasePoolSize, purpose, onceEach(warn)));
  }
  const { openSqlite } = await import('./sqlite.js');
  // SQLite gives its -wal and -shm files the mode of the main one.
  return createDatabase(await openSqlite(ensurePrivateFile(dataDir, SQLITE_FILE), purpose));
}

export function cannotOpen(location: Location, error: unknown): Error {
  if (hasCode(error, 'cannot_start')) return error;
  const explained = explanationIn(error);
  if (explained) return explained.asReasonNotToStart('Cannot open the database');
  const advice =
    location.databaseUrl === undefined
      ? `Check postern.db in ${location.dataDir} (POSTERN_DATA_DIR), and that this user may write there.`
      : 'Check that databaseUrl (POSTERN_DATABASE_URL) names a database that Postern has to itself.';
  return cannotStart(`Cannot open the database (${rootMessage(error)}). ${advice}`, error);
}

/** Opens the configured database, migrated to this version's format. */
export async function openDatabase(location: Location, clock: Clock, warn?: Warn): Promise<Database> {
  try {
    const migrating = await connect(location, 'migrating');
    await migrate(migrating, clock).finally(() => migrating.close());
    const db = await connect(location, 'serving', warn);
    // Serving asks more of a PostgreSQL server than migrating does.
    await versionOf(db, migrations.length).catch(async (error: unknown) => {
      await db.close();
      throw error;
    });
    return db;
  } catch (error) {
    throw cannotOpen(location, error);
  }
}

/** A new database that lasts until it is closed. No setting leads here: it is for `postern/testing`. */
export async function openInMemory(clock: Clock): Promise<Database> {
  const [{ openSqlite }, { IN_MEMORY }] = await Promise.all([
    import('./sqlite.js'),
    import('./sqlite-memory.js'),
  ]);
  const db = createDatabase(await openSqlite(IN_MEMORY, 'serving'));
  await migrate(db, clock);
  return db;
}

export async function isReadOnly(db: Database): Promise<boolean> {
  if (db.kind !== 'postgres') return false;
  const { rows } = await sql`select 1 where current_setting('transaction_read_only') = 'on'`.execute(db.sql);
  return rows.length > 0;
}

/** Fails on a PostgreSQL that is read-only. It changes no row, and waits for no row's lock. */
export async function checkWritable(db: Database): Promise<void> {
  if (db.kind === 'postgres')
    await db.sql.updateTable('installation').set({ id: 1 }).where('id', '<', 0).execute();
}
