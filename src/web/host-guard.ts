import { satisfies } from '../auth/access.js';
import { PERSON_KINDS } from '../auth/people.js';
import type { AccessRule, Auth, Principal } from '../auth/principal.js';
import { PosternError } from '../base/errors.js';
import { CSRF_HEADER, refuseForeignOrigin, requireSessionCsrf, withCsrfToken } from './http/csrf.js';
import { isForm, readForm } from './http/form.js';
import { secure } from './http/headers.js';
import { checkReturnAddress } from './http/return-address.js';
import { Visit } from './http/visit.js';
import { type Circumstance, refuse } from './refusals.js';
import type { Site } from './site.js';

// A host app's own routes, guarded by the same checks as Postern's.

export async function authenticateForHost(
  site: Site,
  request: Request,
  kind?: Principal['kind'],
): Promise<Auth | null> {
  const signedIn = await new Visit(site, request).firstSession(kind ? [kind] : PERSON_KINDS);
  return signedIn && withCsrfToken(site.keys, signedIn);
}

async function admit(visit: Visit, rule: AccessRule): Promise<Auth> {
  const { request, site } = visit;
  const signedIn = await visit.firstSession(rule.kinds);
  if (signedIn === null) throw new PosternError('sign_in_required');
  if (!satisfies(signedIn.principal, rule)) throw new PosternError('forbidden');

  // A WebSocket opens with a GET, yet can act with the cookie, and no browser rule keeps other sites from it.
  if (!visit.isSafe || request.headers.has('sec-websocket-key')) refuseForeignOrigin(visit);
  if (!visit.isSafe) {
    if (!request.headers.has(CSRF_HEADER) && isForm(request)) {
      visit.form = await readForm(request, site.config.limits.guardedFormBytes);
    }
    requireSessionCsrf(visit, signedIn.session);
  }
  return withCsrfToken(site.keys, signedIn);
}

async function signInPathFor({ urls, services }: Site, { kinds, space }: AccessRule): Promise<string> {
  if (kinds.includes('account')) return urls.path('login');
  const known = space ? await services.spaces.find(space).catch(() => undefined) : undefined;
  return known ? urls.path('requestAccess', { slug: known.slug }) : urls.path('participantLogin');
}

async function circumstanceOf(
  { request, url, isSafe, site }: Visit,
  rule: AccessRule,
): Promise<Circumstance> {
  // The host may have no page where its form posts to, so the way back is the page that the form was on.
  const here = isSafe ? url.pathname + url.search : (request.headers.get('referer') ?? '');
  return {
    answers: request.headers.get('accept')?.includes('text/html') ? 'pages' : 'json',
    signInPath: await signInPathFor(site, rule),
    here: checkReturnAddress(here, site.urls.origin),
  };
}

export async function guardForHost(site: Site, request: Request, rule: AccessRule): Promise<Auth | Response> {
  const visit = new Visit(site, request);
  try {
    return await admit(visit, rule);
  } catch (error) {
    return secure(visit, await refuse(visit, error, await circumstanceOf(visit, rule)));
  }
}
