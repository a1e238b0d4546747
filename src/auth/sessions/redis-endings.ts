import type { Database, Queryable, Transaction } from '../../storage/database.js';
import type { SessionRow } from './store.js';

// Redis takes no part in a transaction, and a crash or a failover can take it back in time. So the end of
// a session that it holds is a row in SQL, kept for as long as that session could have lasted.

/** Returns those that had not ended before. */
export async function recordEndings(tx: Transaction, rows: SessionRow[]): Promise<SessionRow[]> {
  if (rows.length === 0) return [];
  const recorded = await tx.sql
    .insertInto('ended_sessions')
    .values(rows.map((row) => ({ id: row.id, expires_at: row.absolute_expires_at })))
    .onConflict((conflict) => conflict.doNothing())
    .returning('id')
    .execute();
  return rows.filter((row) => recorded.some(({ id }) => id === row.id));
}

export async function withoutEnded(from: Queryable, rows: SessionRow[]): Promise<SessionRow[]> {
  if (rows.length === 0) return [];
  const ids = rows.map(({ id }) => id);
  const ended = await from.sql.selectFrom('ended_sessions').select('id').where('id', 'in', ids).execute();
  return rows.filter((row) => !ended.some(({ id }) => id === row.id));
}

export function prepareHasEnded(db: Database): (id: string) => Promise<boolean> {
  const read = db.prepare(db.sql.selectFrom('ended_sessions').select('id').where('id', '=', ''));
  return async (id) => (await read(id)) !== undefined;
}
