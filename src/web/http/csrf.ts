import type { SessionInfo } from '../../auth/core/people/principal.js';
import { PosternError } from '../../base/errors.js';
import { equalSecrets } from '../../base/secrets.js';
import { browserCsrfToken, CSRF_FIELD, CSRF_HEADER, sessionCsrfToken } from './csrf-tokens.js';
import type { Visit } from './visit.js';

// Two independent defences. A token proves that the sender could read one of our pages with these
// cookies; the Origin header, which no page can forge, says where the request was made.

/** Scripts outside a browser send neither header, and are left to the token. */
export function hasForeignOrigin({ request, site: { urls } }: Visit): boolean {
  const origin = request.headers.get('origin');
  const fetchSite = request.headers.get('sec-fetch-site');
  // A page served with "Referrer-Policy: no-referrer", as a proxy or host app may add, posts with Origin "null".
  const isOwn =
    origin === null
      ? fetchSite !== 'cross-site' && fetchSite !== 'same-site'
      : origin === urls.origin || (origin === 'null' && fetchSite === 'same-origin');
  return !isOwn;
}

export function refuseForeignOrigin(visit: Visit): void {
  if (hasForeignOrigin(visit))
    throw new PosternError('foreign_origin', { values: { url: visit.site.urls.base } });
}

/** Whether a browser has said that one of our own pages made the request. Silence is not enough. */
export function provesOwnOrigin({ request: { headers }, site: { urls } }: Visit): boolean {
  return headers.get('origin') === urls.origin || headers.get('sec-fetch-site') === 'same-origin';
}

function presents({ request, form }: Visit, expected: string): boolean {
  return equalSecrets(request.headers.get(CSRF_HEADER) ?? form.text(CSRF_FIELD), expected);
}

export function hasSessionCsrf(visit: Visit, session: SessionInfo): boolean {
  return presents(visit, sessionCsrfToken(visit.site.keys, session));
}

export function requireSessionCsrf(visit: Visit, session: SessionInfo): void {
  if (!hasSessionCsrf(visit, session)) throw new PosternError('csrf_invalid');
}

/** A form that needs no session takes the browser's token, or that of a session which the browser holds. */
export async function requireBrowserCsrf(visit: Visit): Promise<void> {
  const { keys, urls } = visit.site;
  const { browser } = visit.cookies;
  if (browser?.some((token) => presents(visit, browserCsrfToken(keys, token)))) return;
  const held = await visit.sessions();
  if (held.some(({ session }) => hasSessionCsrf(visit, session))) return;
  throw new PosternError(browser === undefined && held.length === 0 ? 'cookie_missing' : 'csrf_invalid', {
    values: { url: urls.base },
  });
}
