import { setImmediate as yieldToRequests } from 'node:timers/promises';
import { type RawBuilder, sql } from 'kysely';
import type { Database } from './database.js';
import type { Tables } from './tables.js';

const BATCH_SIZE = 500;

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
  const batch = sql`delete from ${from} where ${isDue} and ${id} in (select ${id} from ${from} where ${isDue} limit ${sql.lit(BATCH_SIZE)})`;
  let total = 0;
  for (;;) {
    const deleted = Number((await batch.execute(db.sql)).numAffectedRows);
    total += deleted;
    if (deleted < BATCH_SIZE || stopping?.aborted) return total;
    await yieldToRequests();
  }
}
