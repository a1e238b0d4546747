import type { Selectable } from 'kysely';
import { PosternError } from '../../../base/errors.js';
import type { ListQuery, Page } from '../../../base/paging.js';
import type { Queryable, Transaction } from '../../../storage/database.js';
import type { SessionsTable } from '../../../storage/tables.js';
import type { Labelled, PersonRef, Requester } from '../people/people.js';
import type { PersonPrincipal, SessionInfo, SignInMethod } from '../people/principal.js';

/** Every store keeps the whole row, so a new column needs no change in any of them. */
export type SessionRow = Selectable<SessionsTable>;

export type Activity = Pick<SessionRow, 'last_active_at' | 'expires_at'>;

/** The columns that a session check needs. Every column that is read costs time. */
export const CHECKED_COLUMNS = [
  'id',
  'method',
  'is_two_step',
  'created_at',
  'last_active_at',
  'idle_ms',
  'expires_at',
  'absolute_expires_at',
] as const;

export interface FoundSession {
  row: Pick<SessionRow, (typeof CHECKED_COLUMNS)[number]>;
  principal: PersonPrincipal;
  /** For a store that can lose a session without the database knowing. */
  isStillThere?: () => Promise<boolean>;
}

/** Each reader finds the sessions of one kind of person, and only while that person may be signed in. */
export type SessionReaders = Record<PersonRef['kind'], (key: string) => Promise<FoundSession | undefined>>;

export interface Session extends SessionInfo {
  owner: Labelled;
  requester: Requester;
}

export interface SessionQuery extends ListQuery {
  owner?: PersonRef;
  id?: string;
}

/** `successor` is for the listeners: a new sign-in takes the session's place. */
export type Ending =
  | { id: string }
  | { tokenHash: string; successor?: EndedSession }
  | { owner: PersonRef; exceptId?: string | undefined };

export interface EndedSession {
  id: string;
  owner: PersonRef;
}

/** Where sessions are kept. Nothing else reads or writes them. Lock a person before changing their sessions. */
export interface SessionStore {
  byTokenHash: SessionReaders;
  byId: SessionReaders;
  add(tx: Transaction, row: SessionRow): Promise<void>;
  /** Notes activity. Like `amend`, it never brings back a session that has ended since it was read. */
  renew(found: FoundSession, activity: Activity): Promise<void>;
  amend(tx: Transaction, id: string, changes: Partial<SessionRow>): Promise<void>;
  /** For signing out and for replacing a session. Whatever takes access away calls `endAccess` instead. */
  end(tx: Transaction, which: Ending): Promise<EndedSession[]>;
  has(tx: Transaction, id: string): Promise<boolean>;
  /** A person's sessions, which may include expired ones. */
  rowsOf(from: Queryable, owner: PersonRef): Promise<SessionRow[]>;
  /** Everyone who has a session, which may include people whose sessions have all expired. */
  owners(from: Queryable): Promise<PersonRef[]>;
  /** Live sessions, newest first. */
  list(from: Queryable, query: SessionQuery): Promise<Page<Session>>;
  count(): Promise<number>;
  /** Frees the space of expired sessions, and returns how many went. */
  purge(stopping?: AbortSignal): Promise<number>;
}

/** A listener runs inside the transaction that ends the sessions, so its writes commit or roll back with it. */
export type OnSessionsEnded = (tx: Transaction, ended: EndedSession[], which: Ending) => Promise<void>;

/** Tells the listeners of every session that an action ends. One that merely expires is not announced. */
export function announcingEndings(store: SessionStore, listeners: OnSessionsEnded[]): SessionStore {
  return {
    ...store,
    async end(tx, which) {
      const ended = await store.end(tx, which);
      if (ended.length > 0) {
        for (const listener of listeners) await listener(tx, ended, which);
      }
      return ended;
    },
  };
}

/** With the owner locked, proves that a request's session was not ended while the request was under way. */
export async function requireLiveSession(store: SessionStore, tx: Transaction, id: string): Promise<void> {
  if (!(await store.has(tx, id))) throw new PosternError('sign_in_required');
}

export function sessionOwner(row: Pick<SessionRow, 'account_id' | 'participant_id'>): PersonRef {
  return row.participant_id === null
    ? { kind: 'account', id: row.account_id ?? '' }
    : { kind: 'participant', id: row.participant_id };
}

export function toSessionInfo(row: FoundSession['row']): SessionInfo {
  return {
    id: row.id,
    method: row.method as SignInMethod,
    isTwoStep: row.is_two_step === 1,
    createdAt: row.created_at,
    lastActiveAt: row.last_active_at,
    expiresAt: row.expires_at,
  };
}

export function toSession(row: SessionRow, owner: Labelled): Session {
  return {
    ...toSessionInfo(row),
    owner,
    requester: { address: row.client_address, userAgent: row.user_agent },
  };
}
