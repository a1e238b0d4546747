import { MINUTE_MS } from '../../base/clock.js';
import { type ErrorCode, type PosternError, rootMessage } from '../../base/errors.js';
import { parseAddress } from '../../base/network.js';
import { redactTokens } from '../../base/secrets.js';
import { printable } from '../../base/text.js';
import type { Visit } from './visit.js';

// Refusals that trying again does not mend, since their cause is in the set-up. What is said depends on the request
// and the settings alone, never on an account.

const MAX_QUOTED_LENGTH = 200;

/** A nearby peer that names another client is a proxy, and limits count all of its visitors as one. */
function isCountedAsProxy({ request: { headers }, requester }: Visit): boolean {
  const named = headers.get('x-forwarded-for') ?? headers.get('x-real-ip') ?? headers.get('forwarded');
  const counted = parseAddress(requester.address ?? '');
  if (named === null || counted === null || counted.range() === 'unicast') return false;
  return parseAddress(named.split(',')[0] ?? '')?.toString() !== counted.toString();
}

function causeOf(visit: Visit, error: PosternError): string | undefined {
  const { urls } = visit.site;
  switch (error.code) {
    case 'foreign_origin':
      return `A form came from another origin than ${urls.origin}. If people open Postern at that other origin, set url (POSTERN_URL) to it. A proxy has to pass the Origin header on unchanged.`;
    case 'cookie_missing':
      return `A form came without Postern's cookie. The browser blocks cookies, a proxy or cache drops them, or the page was not opened at ${urls.base}${urls.isHttps ? ': its cookies are Secure, so browsers drop them over http' : ''}.`;
    case 'app_cookie_missing':
      return `A browser did not keep the cookie of an app behind a proxy. Check that the proxy has the configuration from "postern app config", and that the app is opened at its registered URL.`;
    case 'passkey_refused':
      return `A passkey was refused (${printable(redactTokens(rootMessage(error)), MAX_QUOTED_LENGTH)}). Passkeys work only on pages opened at ${urls.origin}.`;
    case 'rate_limited':
      return isCountedAsProxy(visit)
        ? `A visitor was rate-limited as ${visit.requester.address}, which seems to be a proxy, so all its visitors share the limit. If it is yours, add it to trustedProxies (POSTERN_TRUSTED_PROXIES) and have it append to X-Forwarded-For.`
        : undefined;
    default:
      return undefined;
  }
}

const lastLogged = new WeakMap<Visit['site']['config'], Map<ErrorCode, number>>();

/** Anyone can bring these about, so each is logged at most once a minute. */
export function logLikelyCause(visit: Visit, error: PosternError): void {
  const { site, request } = visit;
  const cause = causeOf(visit, error);
  const times = lastLogged.get(site.config) ?? new Map<ErrorCode, number>();
  if (cause === undefined || site.clock() - (times.get(error.code) ?? 0) < MINUTE_MS) return;
  lastLogged.set(site.config, times.set(error.code, site.clock()));
  const origin = printable(request.headers.get('origin') ?? '', MAX_QUOTED_LENGTH) || undefined;
  site.log.warn({ code: error.code, origin }, cause);
}

/** A refusal as the visitor reads it. */
export function wordingOf(visit: Visit, { code, values, retryAfterMs }: PosternError): string {
  const { t, wait } = visit.site.wording;
  // The error's own `wait` is in the operator's language.
  const text = t(`error.${code}`, retryAfterMs ? { ...values, wait: wait(retryAfterMs) } : values);
  return code === 'rate_limited' && isCountedAsProxy(visit) ? `${text} ${t('refusal.sharedLimit')}` : text;
}
