import type { Clock } from '../../../base/clock.js';
import type { Config } from '../../../base/config/schema.js';
import { PosternError } from '../../../base/errors.js';
import type { Page } from '../../../base/paging.js';
import { hashToken } from '../../../base/secrets.js';
import type { Database, Queryable, Transaction } from '../../../storage/database.js';
import type { Audit } from '../audit/audit.js';
import type { AffectedBy, EndAccess } from '../ending/end-access.js';
import type { Reason } from '../ending/table.js';
import { findPerson, lockActivePerson } from '../people/find-person.js';
import { type Actor, actorOf, type Labelled, type PersonRef, type Requester } from '../people/people.js';
import type { Authenticated, SessionInfo } from '../people/principal.js';
import type { Session, SessionQuery, SessionStore } from './store.js';

interface Dependencies {
  db: Database;
  clock: Clock;
  config: Config;
  audit: Audit;
  endAccess: EndAccess;
  affectedBy: AffectedBy;
  sessionStore: SessionStore;
}

export function createSessions({
  db,
  clock,
  config,
  audit,
  endAccess,
  affectedBy,
  sessionStore,
}: Dependencies) {
  /** Whether the sign-in is fresh enough for a sensitive change. */
  function isRecent(session: SessionInfo): boolean {
    return clock() - session.createdAt < config.sessions.recentMs;
  }

  /** How long the longest of these cookies' sessions has left. Unlike `authenticate`, it does not count as activity. */
  async function remainingMs(kind: PersonRef['kind'], tokens: string[]): Promise<number> {
    const found = await Promise.all(tokens.map((token) => sessionStore.byTokenHash[kind](hashToken(token))));
    return Math.max(0, ...found.map((one) => (one?.row.expires_at ?? 0) - clock()));
  }

  /** With `owner`, someone else's session is not found. */
  async function get(id: string, owner?: PersonRef, from: Queryable = db): Promise<Session> {
    const [session] = (await sessionStore.list(from, { id, owner })).items;
    if (session === undefined) throw new PosternError('session_not_found');
    return session;
  }

  function signOut({ principal, session }: Authenticated, requester: Requester): Promise<void> {
    return db.transaction(async (tx) => {
      await lockActivePerson(tx, principal);
      await sessionStore.end(tx, { id: session.id });
      await audit.record(tx, { event: 'sign_out', actor: actorOf(principal, requester), subject: principal });
    });
  }

  async function endAndRecord(
    tx: Transaction,
    owner: Labelled,
    reason: Reason,
    actor: Actor,
    sessionId: string | undefined,
  ): Promise<void> {
    await lockActivePerson(tx, owner);
    const before = await sessionStore.rowsOf(tx, owner);
    await endAccess(tx, owner, reason, sessionId);
    const sessions = before.length - (await sessionStore.rowsOf(tx, owner)).length;
    await audit.record(tx, { event: 'session.revoked', actor, subject: owner, detail: { sessions } });
  }

  function revoke(id: string, actor: Actor, onlyOf?: PersonRef): Promise<void> {
    return db.transaction(async (tx) =>
      endAndRecord(tx, (await get(id, onlyOf, tx)).owner, 'sessionRevoked', actor, id),
    );
  }

  function revokeAll(owner: Labelled, actor: Actor, exceptId?: string): Promise<void> {
    return db.transaction((tx) => endAndRecord(tx, owner, 'signedOutEverywhere', actor, exceptId));
  }

  /** It goes person by person, so each has an audit row and no lock is held for long. */
  async function signOutEveryone(actor: Actor, exceptId?: string): Promise<void> {
    for (const ref of await affectedBy(db, 'everyoneSignedOut')) {
      const person = await findPerson(db, ref);
      if (person)
        await db.transaction((tx) => endAndRecord(tx, person, 'everyoneSignedOut', actor, exceptId));
    }
  }

  return {
    isRecent,
    remainingMs,
    get,
    signOut,
    revoke,
    revokeAll,
    signOutEveryone,
    list: (query: SessionQuery = {}): Promise<Page<Session>> => sessionStore.list(db, query),
    allOf: async (owner: PersonRef): Promise<Session[]> =>
      (await sessionStore.list(db, { owner, pageSize: 1000 })).items,
    count: (): Promise<number> => sessionStore.count(),
  };
}

export type Sessions = ReturnType<typeof createSessions>;
