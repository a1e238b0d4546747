import type { Auth, Authenticated, Caller, SessionInfo } from '../../auth/core/people/principal.js';
import { oncePerFrozen } from '../../base/frozen.js';
import { type Keys, sign } from '../../base/secrets.js';

export const CSRF_FIELD = 'csrf_token';
export const CSRF_HEADER = 'x-csrf-token';

export function sessionCsrfToken(keys: Keys, session: Pick<SessionInfo, 'id'>): string {
  return sign(keys.csrf, `session:${session.id}`);
}

const addToken = oncePerFrozen(
  ({ principal, session }: Authenticated, keys: Keys): Auth => ({
    principal,
    session,
    csrfToken: sessionCsrfToken(keys, session),
  }),
);

export function withCsrfToken(keys: Keys, signedIn: Authenticated): Auth {
  return addToken(signedIn, keys);
}

/** For a caller with a key or a signed token, which needs none. */
export const withoutCsrfToken = oncePerFrozen(
  ({ principal, session }: Caller): Auth => ({ principal, session, csrfToken: '' }),
);

/** For forms before sign-in. It never expires, so a page left open still submits. */
export function browserCsrfToken(keys: Keys, browserToken: string): string {
  return sign(keys.csrf, `browser:${browserToken}`);
}
