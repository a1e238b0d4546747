import type { Auth, Authenticated, SessionInfo } from '../../auth/principal.js';
import { PosternError } from '../../base/errors.js';
import { equalSecrets, type Keys, sign } from '../../base/secrets.js';
import type { Visit } from './visit.js';

// Two independent defences. A token proves that the sender could read one of our pages with these
// cookies; the Origin header, which no page can forge, says where the request was made.

export const CSRF_FIELD = 'csrf_token';
export const CSRF_HEADER = 'x-csrf-token';

export function sessionCsrfToken(keys: Keys, session: Pick<SessionInfo, 'id'>): string {
  return sign(keys.csrf, `session:${session.id}`);
}

export function withCsrfToken(keys: Keys, { principal, session }: Authenticated): Auth {
  return { principal, session, csrfToken: sessionCsrfToken(keys, session) };
}

/** For forms before sign-in. It never expires, so a page left open still submits. */
export function browserCsrfToken(keys: Keys, browserToken: string): string {
  return sign(keys.csrf, `browser:${browserToken}`);
}

/** Scripts outside a browser send neither header, and are left to the token. */
export function refuseForeignOrigin({ request, site: { urls } }: Visit): void {
  const origin = request.headers.get('origin');
  const fetchSite = request.headers.get('sec-fetch-site');
  // A page served with "Referrer-Policy: no-referrer", as a proxy or host app may add, posts with Origin "null".
  const isOwn =
    origin === null
      ? fetchSite !== 'cross-site' && fetchSite !== 'same-site'
      : origin === urls.origin || (origin === 'null' && fetchSite === 'same-origin');
  if (!isOwn) throw new PosternError('foreign_origin', { values: { url: urls.origin + urls.prefix } });
}

function presents({ request, form }: Visit, expected: string): boolean {
  return equalSecrets(request.headers.get(CSRF_HEADER) ?? form.text(CSRF_FIELD), expected);
}

export function requireSessionCsrf(visit: Visit, session: SessionInfo): void {
  if (!presents(visit, sessionCsrfToken(visit.site.keys, session))) throw new PosternError('csrf_invalid');
}

/** A form that needs no session takes the browser's token, or that of a session which the browser holds. */
export async function requireBrowserCsrf(visit: Visit): Promise<void> {
  const { keys, urls } = visit.site;
  const { browser } = visit.cookies;
  if (browser !== undefined && presents(visit, browserCsrfToken(keys, browser))) return;
  const held = [await visit.session('account'), await visit.session('participant')].filter(
    (one) => one !== null,
  );
  if (held.some(({ session }) => presents(visit, sessionCsrfToken(keys, session)))) return;
  throw new PosternError(browser === undefined && held.length === 0 ? 'cookie_missing' : 'csrf_invalid', {
    values: { url: urls.origin + urls.prefix },
  });
}
