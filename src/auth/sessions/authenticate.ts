import type { Clock } from '../../base/clock.js';
import type { Config } from '../../base/config/schema.js';
import { hashToken } from '../../base/secrets.js';
import type { Database } from '../../storage/database.js';
import type { PersonRef } from '../people.js';
import type { Authenticated, PrincipalOf, SignInMethod } from '../principal.js';
import { prepareSessionReaders } from './readers.js';

export type Authenticate = <Kind extends PersonRef['kind']>(
  kind: Kind,
  sessionToken: string,
) => Promise<Authenticated<PrincipalOf<Kind>> | null>;

interface Dependencies {
  db: Database;
  clock: Clock;
  config: Config;
}

/**
 * The only way from a credential to a principal, and the hot path: one hash and one prepared, indexed read.
 * Nothing is cached, so whatever ends a session or changes a permission holds on the very next request.
 */
export function createAuthenticate({ db, clock, config }: Dependencies): Authenticate {
  const readers = prepareSessionReaders(db, config);

  return async (kind, sessionToken) => {
    const found = await readers[kind](hashToken(sessionToken));
    const now = clock();
    if (found === undefined || found.row.expires_at <= now) return null;

    const { row, principal } = found;
    let { last_active_at, expires_at } = row;
    // A short idle time is renewed more often than the interval, or it could not slide at all.
    if (now - last_active_at >= Math.min(config.sessions.activityIntervalMs, row.idle_ms / 10)) {
      last_active_at = now;
      expires_at = Math.min(now + row.idle_ms, row.absolute_expires_at);
      // An update, never an upsert: a session revoked since the read stays revoked.
      await db.sql
        .updateTable('sessions')
        .set({ last_active_at, expires_at })
        .where('id', '=', row.id)
        .execute();
    }

    return {
      principal,
      session: {
        id: row.id,
        method: row.method as SignInMethod,
        createdAt: row.created_at,
        lastActiveAt: last_active_at,
        expiresAt: expires_at,
      },
    };
  };
}
