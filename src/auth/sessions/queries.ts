import { PosternError } from '../../base/errors.js';
import type { ListQuery, Page } from '../../base/paging.js';
import type { Queryable, Transaction } from '../../storage/database.js';
import { contains, readPage } from '../../storage/listing.js';
import { type Client, type Labelled, ownerColumn, type PersonRef } from '../people.js';
import type { SessionInfo, SignInMethod } from '../principal.js';

export interface Session extends SessionInfo {
  owner: Labelled;
  client: Client;
}

export interface SessionQuery extends ListQuery {
  owner?: PersonRef;
  id?: string;
}

export function listSessions(db: Queryable, now: number, query: SessionQuery): Promise<Page<Session>> {
  const { owner, id, search } = query;
  const rows = db.sql
    .selectFrom('sessions')
    .leftJoin('accounts', 'accounts.id', 'sessions.account_id')
    .leftJoin('participants', 'participants.id', 'sessions.participant_id')
    .leftJoin('spaces', 'spaces.id', 'participants.space_id')
    .selectAll('sessions')
    .select(['accounts.email', 'accounts.username', 'participants.email as participant_email', 'spaces.slug'])
    .where('expires_at', '>', now)
    .where((eb) => (id === undefined ? eb.lit(true) : eb('sessions.id', '=', id)))
    .where((eb) => (owner ? eb(ownerColumn(owner), '=', owner.id) : eb.lit(true)))
    .where(contains(['accounts.search_text', 'participants.search_text', 'client_address'], search))
    .orderBy('sessions.created_at', 'desc')
    .orderBy('sessions.id');
  return readPage(rows, query, (row) => ({
    id: row.id,
    method: row.method as SignInMethod,
    createdAt: row.created_at,
    lastActiveAt: row.last_active_at,
    expiresAt: row.expires_at,
    owner:
      row.participant_id === null
        ? { kind: 'account', id: row.account_id ?? '', email: row.email, username: row.username }
        : {
            kind: 'participant',
            id: row.participant_id,
            email: row.participant_email,
            space: { slug: row.slug ?? '' },
          },
    client: { address: row.client_address, userAgent: row.user_agent },
  }));
}

export async function countSessions(db: Queryable, now: number): Promise<number> {
  const count = db.sql.selectFrom('sessions').select((eb) => eb.fn.countAll<number>().as('total'));
  return (await count.where('expires_at', '>', now).executeTakeFirstOrThrow()).total;
}

export async function isLiveSession(tx: Transaction, id: string): Promise<boolean> {
  return (
    (await tx.sql.selectFrom('sessions').select('id').where('id', '=', id).executeTakeFirst()) !== undefined
  );
}

/** With the owner locked, proves that a request's session was not ended while the request was under way. */
export async function requireLiveSession(tx: Transaction, id: string): Promise<void> {
  if (!(await isLiveSession(tx, id))) throw new PosternError('sign_in_required');
}

export async function markTwoStep(tx: Transaction, id: string): Promise<void> {
  await tx.sql.updateTable('sessions').set({ is_two_step: 1 }).where('id', '=', id).execute();
}

export async function deleteSession(tx: Transaction, id: string): Promise<void> {
  await tx.sql.deleteFrom('sessions').where('id', '=', id).execute();
}

/** Returns how many went. */
export async function deleteSessionsOf(tx: Transaction, owner: PersonRef, exceptId = ''): Promise<number> {
  const { numDeletedRows } = await tx.sql
    .deleteFrom('sessions')
    .where(ownerColumn(owner), '=', owner.id)
    .where('id', '<>', exceptId)
    .executeTakeFirstOrThrow();
  return Number(numDeletedRows);
}
