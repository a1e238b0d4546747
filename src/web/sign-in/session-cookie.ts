import type { NewSession } from '../../auth/sessions/finish-sign-in.js';
import { redirect } from '../http/responses.js';
import { returnAddressOf } from '../http/return-address.js';
import type { Visit } from '../http/visit.js';

/** Hands the browser its new session. The cookie lasts to the absolute limit; the server enforces idleness. */
export function enter(visit: Visit, { kind, token, returnTo }: NewSession): Response {
  const { config, urls } = visit.site;
  visit.setCookie(kind, token, config.sessions.absoluteMs);
  return redirect(visit, returnTo ?? returnAddressOf(visit) ?? urls.path('account'));
}
