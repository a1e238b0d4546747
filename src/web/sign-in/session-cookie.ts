import type { NewSession } from '../../auth/sessions/finish-sign-in.js';
import type { KeysUnder } from '../../base/messages/catalogue.js';
import { redirect } from '../http/responses.js';
import { returnAddressOf } from '../http/return-address.js';
import type { Visit } from '../http/visit.js';
import type { Site } from '../site.js';

export const PAGES_OF = {
  account: { home: 'account', login: 'login', logout: 'logout' },
  participant: { home: 'participantDashboard', login: 'participantLogin', logout: 'participantLogout' },
} as const;

/** Where someone goes when they asked for nowhere in particular. */
export function landingOf({ config, urls }: Site, kind: NewSession['kind']): string {
  return config.landing[kind] ?? urls.path(PAGES_OF[kind].home);
}

/** Hands the browser its new session. The cookie lasts to the absolute limit; the server enforces idleness. */
export function enter(
  visit: Visit,
  { kind, token, returnTo }: NewSession,
  done?: KeysUnder<'done.'>,
): Response {
  visit.setCookie(kind, token, visit.site.config.sessions.absoluteMs);
  const elsewhere = returnTo ?? returnAddressOf(visit) ?? visit.site.config.landing[kind];
  return elsewhere ? redirect(visit, elsewhere) : redirect(visit, landingOf(visit.site, kind), done);
}
