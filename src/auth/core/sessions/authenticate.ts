import type { Clock } from '../../../base/clock.js';
import type { Config } from '../../../base/config/schema.js';
import type { Logger } from '../../../base/logger.js';
import { hashToken, type Keys } from '../../../base/secrets.js';
import type { Cache, CaughtUp, Found } from '../../../storage/cache.js';
import type { Database } from '../../../storage/database.js';
import type { PersonRef } from '../people/people.js';
import type { AppPasswordCaller, Caller } from '../people/principal.js';
import { createActivityNotes } from './activity.js';
import { type CookieScope, readAppCookie } from './app-cookie.js';
import { type AppPasswordCredential, prepareAppPasswordCheck } from './app-password.js';
import type { SignedTokens } from './signed-tokens.js';
import { type FoundSession, type SessionStore, toSessionInfo } from './store.js';

export type Credential =
  | { type: 'sessionCookie'; kind: PersonRef['kind']; value: string }
  | { type: 'appCookie'; app: CookieScope; value: string }
  | { type: 'signedToken' | 'apiKey'; value: string };

export interface Authenticate {
  (credential: Credential, caughtUp?: CaughtUp): Promise<Caller | null>;
  (credential: AppPasswordCredential): Promise<AppPasswordCaller | null>;
}

interface Dependencies {
  db: Database;
  cache: Cache;
  clock: Clock;
  config: Config;
  keys: Keys;
  log: Logger;
  signedTokens: SignedTokens;
  sessionStore: SessionStore;
}

/**
 * The only way from a credential to a principal, and the hot path. Its answer is cached until the credential expires or
 * its use is due to be noted. Whatever ends a session or changes a permission still holds on the very next request: see
 * storage/cache.ts. The answer may be shared between requests, and is then frozen.
 */
export function createAuthenticate({
  db,
  cache,
  clock,
  config,
  keys,
  log,
  signedTokens,
  sessionStore,
}: Dependencies): Authenticate {
  const { activityIntervalMs } = config.sessions;
  const { byTokenHash, byId } = sessionStore;
  const note = createActivityNotes(clock, log);
  const byAppPassword = prepareAppPasswordCheck(db, clock, config, note);
  const readKey = db.prepare(
    db.sql
      .selectFrom('api_keys')
      .select(['id', 'name', 'permissions', 'expires_at', 'last_used_at'])
      .where('hash', '=', ''),
  );
  const cached = {
    account: cache.addSection<Caller>(),
    participant: cache.addSection<Caller>(),
    appCookie: cache.addSection<Caller>(),
    signedToken: cache.addSection<Caller>(),
    apiKey: cache.addSection<Caller>(),
  };

  async function ifLive(found: FoundSession | undefined): Promise<Found<Caller> | null> {
    const now = clock();
    if (found === undefined || found.row.expires_at <= now) return null;

    const { row, principal, isStillThere } = found;
    const session = toSessionInfo(row);
    // A session with a short idle time is renewed more often than the usual interval, or it would expire while in
    // use.
    const renewAt = row.last_active_at + Math.min(activityIntervalMs, row.idle_ms / 10);
    if (now >= renewAt) {
      const expiresAt = Math.min(now + row.idle_ms, row.absolute_expires_at);
      if (await note(() => sessionStore.renew(found, { last_active_at: now, expires_at: expiresAt }))) {
        session.lastActiveAt = now;
        session.expiresAt = expiresAt;
      }
    }
    const until = Math.min(renewAt, row.expires_at);
    return { value: { principal, session }, subject: principal.id, until, isStillThere };
  }

  async function byApiKey(hash: string): Promise<Found<Caller> | null> {
    const row = await readKey(hash);
    const now = clock();
    const expiresAt = row?.expires_at ?? Number.POSITIVE_INFINITY;
    if (row === undefined || expiresAt <= now) return null;

    const { id, name } = row;
    const noteAt = (row.last_used_at ?? 0) + activityIntervalMs;
    if (now >= noteAt) {
      const update = db.sql.updateTable('api_keys').set({ last_used_at: now }).where('id', '=', id);
      await note(() => db.writeEventually(id, update));
    }
    const permissions = JSON.parse(row.permissions);
    return {
      value: { principal: { kind: 'service', id, email: null, name, permissions }, session: null },
      subject: id,
      until: Math.min(noteAt, expiresAt),
    };
  }

  async function byAppCookie(app: CookieScope, value: string): Promise<Found<Caller> | null> {
    const parent = readAppCookie(keys, app, value);
    return ifLive(parent && (await byId[parent.kind](parent.id)));
  }

  /** The token's signature and expiry are checked each time. Only its session is cached. */
  async function bySignedToken(token: string): Promise<Caller | null> {
    const claims = await signedTokens.read(token);
    if (claims === undefined) return null;
    const { person, sessionId } = claims;
    return cached.signedToken(`${person.kind} ${person.id} ${sessionId}`, async () => {
      const found = await byId[person.kind](sessionId);
      return found?.principal.id === person.id ? ifLive(found) : null;
    });
  }

  // The cache's keys hold hashes, so a dump of the process's memory gives away no more than the database would.
  function authenticate(credential: Credential, caughtUp?: CaughtUp): Promise<Caller | null>;
  function authenticate(credential: AppPasswordCredential): Promise<AppPasswordCaller | null>;
  function authenticate(credential: Credential | AppPasswordCredential, caughtUp?: CaughtUp) {
    switch (credential.type) {
      case 'sessionCookie': {
        const { kind } = credential;
        const hash = hashToken(credential.value);
        return cached[kind](hash, () => byTokenHash[kind](hash).then(ifLive), caughtUp);
      }
      case 'appCookie': {
        const { app, value } = credential;
        const hash = hashToken(`${app.id} ${app.url} ${value}`);
        return cached.appCookie(hash, () => byAppCookie(app, value), caughtUp);
      }
      case 'apiKey': {
        const hash = hashToken(credential.value);
        return cached.apiKey(hash, () => byApiKey(hash), caughtUp);
      }
      case 'signedToken':
        return bySignedToken(credential.value);
      case 'appPassword':
        return byAppPassword(credential);
    }
  }

  return authenticate;
}
