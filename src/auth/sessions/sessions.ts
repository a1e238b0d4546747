import type { Clock } from '../../base/clock.js';
import type { Config } from '../../base/config/schema.js';
import { PosternError } from '../../base/errors.js';
import type { Page } from '../../base/paging.js';
import type { Database, Queryable, Transaction } from '../../storage/database.js';
import type { Audit } from '../audit/audit.js';
import { lockActivePerson } from '../find-person.js';
import { type Actor, actorOf, type Client, type Labelled, type PersonRef } from '../people.js';
import type { Authenticated, SessionInfo } from '../principal.js';
import type { Tokens } from '../tokens/tokens.js';
import type { Session, SessionQuery, SessionStore } from './store.js';

interface Dependencies {
  db: Database;
  clock: Clock;
  config: Config;
  audit: Audit;
  tokens: Tokens;
  sessionStore: SessionStore;
}

export function createSessions({ db, clock, config, audit, tokens, sessionStore }: Dependencies) {
  /** Whether the sign-in is fresh enough for a sensitive change. */
  function isRecent(session: SessionInfo): boolean {
    return clock() - session.createdAt < config.sessions.recentMs;
  }

  /** With `owner`, someone else's session is not found. */
  async function get(id: string, owner?: PersonRef, from: Queryable = db): Promise<Session> {
    const [session] = (await sessionStore.list(from, { id, owner })).items;
    if (session === undefined) throw new PosternError('session_not_found');
    return session;
  }

  function signOut({ principal, session }: Authenticated, client: Client): Promise<void> {
    return db.transaction(async (tx) => {
      await lockActivePerson(tx, principal);
      await sessionStore.end(tx, { id: session.id });
      await audit.record(tx, { event: 'sign_out', actor: actorOf(principal, client), subject: principal });
    });
  }

  /** A session is revoked out of suspicion, so a change of address that it may have asked for goes too. */
  async function afterRevoking(
    tx: Transaction,
    owner: Labelled,
    sessions: number,
    actor: Actor,
  ): Promise<void> {
    await tokens.revoke(tx, owner, ['confirmEmail', 'secondStep']);
    await audit.record(tx, { event: 'session.revoked', actor, subject: owner, detail: { sessions } });
  }

  function revoke(id: string, actor: Actor, onlyOf?: PersonRef): Promise<void> {
    return db.transaction(async (tx) => {
      const { owner } = await get(id, onlyOf, tx);
      await lockActivePerson(tx, owner);
      await sessionStore.end(tx, { id, isSuspect: true });
      await afterRevoking(tx, owner, 1, actor);
    });
  }

  function revokeAll(owner: Labelled, actor: Actor, exceptId?: string): Promise<void> {
    return db.transaction(async (tx) => {
      await lockActivePerson(tx, owner);
      // A link that is still out would let them straight back in.
      await tokens.revoke(tx, owner);
      const ended = await sessionStore.end(tx, { owner, exceptId });
      await afterRevoking(tx, owner, ended.length, actor);
    });
  }

  return {
    isRecent,
    get,
    signOut,
    revoke,
    revokeAll,
    list: (query: SessionQuery = {}): Promise<Page<Session>> => sessionStore.list(db, query),
    allOf: async (owner: PersonRef): Promise<Session[]> =>
      (await sessionStore.list(db, { owner, pageSize: 1000 })).items,
    count: (): Promise<number> => sessionStore.count(),
  };
}

export type Sessions = ReturnType<typeof createSessions>;
