import { satisfies } from '../auth/core/people/access-rule.js';
import { hostAllowsUnapproved } from '../auth/core/people/approval.js';
import {
  type AccessRule,
  type Auth,
  type Authenticated,
  type GuardOptions,
  PRINCIPAL_KINDS,
  type Principal,
} from '../auth/core/people/principal.js';
import { PosternError } from '../base/errors.js';
import { copyDeeply } from '../base/frozen.js';
import { bearerOf } from './http/bearer.js';
import { hasSessionCsrf, provesOwnOrigin, refuseForeignOrigin } from './http/csrf.js';
import { CSRF_HEADER, withCsrfToken } from './http/csrf-tokens.js';
import { isForm, readForm } from './http/form.js';
import { speakVisitorsLanguage } from './http/language.js';
import { toResponse } from './http/responses.js';
import { checkReturnAddress } from './http/return-address.js';
import { type HttpSite, Visit } from './http/visit.js';
import { finish } from './long-redirects.js';
import { type Circumstance, refuse } from './refusals.js';

// A host app's own routes, guarded by the same checks as Postern's.

/** It goes by the host app's own options: opening sign-up in a console does not open that app's routes to strangers. */
function isKeptOut({ services }: HttpSite, principal: Principal): boolean {
  return (
    principal.kind === 'account' && !principal.isApproved && !hostAllowsUnapproved(services.settings.given)
  );
}

function passes({ site }: Visit, principal: Principal, rule: AccessRule): boolean {
  return satisfies(principal, rule) && !isKeptOut(site, principal);
}

/** What the cache holds is frozen and shared, and a host may change what it is handed. */
function ownCopyOf({ principal, session, csrfToken }: Auth): Auth {
  return { principal: copyDeeply(principal), session: copyDeeply(session), csrfToken };
}

export async function authenticateForHost(
  site: HttpSite,
  request: Request,
  kind?: Principal['kind'],
): Promise<Auth | null> {
  const visit = new Visit(site, request);
  const caller = await visit.identify(kind ? [kind] : PRINCIPAL_KINDS);
  if (caller === null) return null;
  if (!isKeptOut(site, caller.principal)) return ownCopyOf(caller);
  return kind ? null : authenticateForHost(site, request, 'participant');
}

async function requireAdmissible(visit: Visit, rule: AccessRule): Promise<Authenticated[]> {
  const held = (await visit.sessions()).filter(({ principal }) => rule.kinds.includes(principal.kind));
  if (held.length === 0) throw new PosternError('sign_in_required');
  const admissible = held.filter(({ principal }) => passes(visit, principal, rule));
  if (admissible.length === 0) throw new PosternError('forbidden');
  return admissible;
}

async function admitByCookie(visit: Visit, rule: AccessRule, { csrf }: GuardOptions): Promise<Auth> {
  const { request, site } = visit;
  let admissible = await requireAdmissible(visit, rule);

  // A WebSocket opens with a GET, yet can act with the cookie, and no browser rule keeps other sites from it.
  if (!visit.isSafe || request.headers.has('sec-websocket-key')) refuseForeignOrigin(visit);
  const needsToken = !visit.isSafe && !(csrf === 'origin' && provesOwnOrigin(visit));
  if (needsToken && csrf !== 'origin' && !request.headers.has(CSRF_HEADER) && isForm(request)) {
    visit.form = await readForm(request, site.config.limits.guardedFormBytes);
    // The sender decides how long that takes, and their access may have ended meanwhile.
    admissible = await requireAdmissible(visit, rule);
  }
  // Where two sessions would do, a form is from the one whose token it carries.
  const signedIn = admissible.find(({ session }) => !needsToken || hasSessionCsrf(visit, session));
  if (signedIn === undefined) throw new PosternError('csrf_invalid');
  return withCsrfToken(site.keys, signedIn);
}

async function admit(visit: Visit, rule: AccessRule, options: GuardOptions): Promise<Auth> {
  if (bearerOf(visit.request.headers) === undefined) return admitByCookie(visit, rule, options);
  const caller = await visit.identify(PRINCIPAL_KINDS);
  if (caller === null) throw new PosternError('sign_in_required');
  if (!passes(visit, caller.principal, rule)) throw new PosternError('forbidden');
  return caller;
}

async function signInPathFor({ urls, services }: HttpSite, { kinds, space }: AccessRule): Promise<string> {
  if (kinds.includes('account')) return urls.path('login');
  const known =
    typeof space === 'string' ? await services.spaces.find(space).catch(() => undefined) : undefined;
  return known ? urls.path('requestAccess', { slug: known.slug }) : urls.path('participantLogin');
}

async function circumstanceOf(
  { request, url, isSafe, site }: Visit,
  rule: AccessRule,
): Promise<Circumstance> {
  // The host may have no page where its form posts to, so the way back is the page that the form was on.
  const here = isSafe ? url.pathname + url.search : (request.headers.get('referer') ?? '');
  return {
    answers:
      request.headers.get('accept')?.includes('text/html') && !bearerOf(request.headers) ? 'pages' : 'json',
    signInPath: await signInPathFor(site, rule),
    here: checkReturnAddress(here, site.urls.origin),
  };
}

export async function guardForHost(
  site: HttpSite,
  request: Request,
  rule: AccessRule,
  options: GuardOptions = {},
): Promise<Auth | Response> {
  const visit = new Visit(site, request);
  try {
    return ownCopyOf(await admit(visit, rule, options));
  } catch (error) {
    const circumstance = await circumstanceOf(visit, rule);
    // Whatever fails here, the refusal can still be given in English.
    if (circumstance.answers === 'pages') await speakVisitorsLanguage(visit).catch(() => undefined);
    return toResponse(finish(visit, await refuse(visit, error, circumstance)));
  }
}
