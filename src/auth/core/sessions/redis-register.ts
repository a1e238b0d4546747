import type { Database, Queryable, Transaction } from '../../../storage/database.js';
import type { PersonRef } from '../people/people.js';
import { type EndedSession, type Ending, type SessionRow, sessionOwner } from './store.js';

// Redis takes no part in a transaction, and a crash or a failover can take it back in time, or hide a session for a
// while. So each session in Redis also has a row in SQL, by which it can be found and ended without Redis.

const ownerKey = ({ kind, id }: PersonRef): string => `${kind}:${id}`;

function parseOwnerKey(key: string): PersonRef {
  const colon = key.indexOf(':');
  return { kind: key.slice(0, colon) as PersonRef['kind'], id: key.slice(colon + 1) };
}

export async function registeredOwners(from: Queryable): Promise<PersonRef[]> {
  const rows = await from.sql.selectFrom('redis_sessions').select('owner').distinct().execute();
  return rows.map(({ owner }) => parseOwnerKey(owner));
}

export async function register(tx: Transaction, row: SessionRow): Promise<void> {
  const { id, token_hash, absolute_expires_at: expires_at } = row;
  await tx.sql
    .insertInto('redis_sessions')
    .values({ id, owner: ownerKey(sessionOwner(row)), token_hash, expires_at })
    .execute();
}

/** For a change that was made in Redis. Writing the session's row makes every process read the session again. */
export async function announceChange(tx: Transaction, id: string): Promise<void> {
  await tx.sql.updateTable('redis_sessions').set({ id }).where('id', '=', id).execute();
}

/**
 * Removes the sessions' rows from SQL. Returns the sessions that had not ended before, whether or not Redis still
 * has them.
 */
export async function unregister(tx: Transaction, which: Ending): Promise<EndedSession[]> {
  const removed = await tx.sql
    .deleteFrom('redis_sessions')
    .where((eb) => {
      if ('id' in which) return eb('id', '=', which.id);
      if ('tokenHash' in which) return eb('token_hash', '=', which.tokenHash);
      return eb('owner', '=', ownerKey(which.owner)).and('id', '<>', which.exceptId ?? '');
    })
    .returning(['id', 'owner'])
    .execute();
  return removed.map(({ id, owner }) => ({ id, owner: parseOwnerKey(owner) }));
}

export async function withoutEnded(from: Queryable, rows: SessionRow[]): Promise<SessionRow[]> {
  if (rows.length === 0) return [];
  const ids = rows.map(({ id }) => id);
  const live = await from.sql.selectFrom('redis_sessions').select('id').where('id', 'in', ids).execute();
  return rows.filter((row) => live.some(({ id }) => id === row.id));
}

export function prepareHasEnded(db: Database): (id: string) => Promise<boolean> {
  const read = db.prepare(db.sql.selectFrom('redis_sessions').select('id').where('id', '=', ''));
  return async (id) => (await read(id)) === undefined;
}
