import { setTimeout as sleep } from 'node:timers/promises';
import { type RawBuilder, sql } from 'kysely';
import type { Database } from './database.js';
import type { Tables } from './tables.js';

// Each batch rewrites the index pages that it touches, so a backlog goes far faster in larger ones.
const BATCH_SIZES = { first: 500, largest: 4000 };
/** Long enough for another process that waits for SQLite's write lock to take it. */
export const PAUSE_MS = 15;

export interface PurgeTarget<Table extends keyof Tables> {
  table: Table;
  key: keyof Tables[Table] & string;
  /** Rows go when this time is at or before `until`. */
  time: keyof Tables[Table] & string;
  until: number;
  /** A further condition. */
  only?: RawBuilder<unknown>;
}

/** Deletes in small batches, so that no request waits long behind it. Returns how many rows went. */
export async function purge<Table extends keyof Tables>(
  db: Database,
  { table, key, time, until, only = sql`true` }: PurgeTarget<Table>,
  stopping?: AbortSignal,
): Promise<number> {
  const [from, id, isDue] = [sql.table(table), sql.ref(key), sql`${sql.ref(time)} <= ${until} and ${only}`];
  // The condition stands twice so that PostgreSQL spares a row that was renewed while the batch waited for it.
  const batchOf = (size: number) =>
    sql`delete from ${from} where ${isDue} and ${id} in (select ${id} from ${from} where ${isDue} limit ${sql.lit(size)})`;
  let total = 0;
  for (let size = BATCH_SIZES.first; ; size = Math.min(2 * size, BATCH_SIZES.largest)) {
    const deleted = Number((await batchOf(size).execute(db.sql)).numAffectedRows);
    total += deleted;
    if (deleted < size || stopping?.aborted) return total;
    await sleep(PAUSE_MS);
  }
}
