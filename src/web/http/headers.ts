import { coversSubdomains, HARDENING, hsts } from '../../base/security-headers.js';
import { type Answer, Reply, toResponse } from './responses.js';
import type { Visit } from './visit.js';

/** In every policy. `base-uri` and `frame-ancestors` do not fall back to `default-src`. */
const NEVER = ["object-src 'none'", "base-uri 'none'", "frame-ancestors 'none'"];

const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self' data:",
  "font-src 'self'",
  "connect-src 'self'",
  "form-action 'self'",
  ...NEVER,
].join('; ');

/** Drawing programs put styles inside an SVG. Opened as a page, it still cannot run a script. */
export const IMAGE_POLICY = [
  "default-src 'none'",
  "style-src 'unsafe-inline'",
  'img-src data:',
  ...NEVER,
  'sandbox',
].join('; ');

/** For the page of a form whose answer redirects to another site. */
export function policyWithFormsTo(sources: string): string {
  return CONTENT_SECURITY_POLICY.replace("form-action 'self'", `form-action 'self' ${sources}`);
}

const OVER_HTTP = {
  'Content-Security-Policy': CONTENT_SECURITY_POLICY,
  'X-Frame-Options': 'DENY',
  ...HARDENING,
  'Cache-Control': 'no-store',
};
const OVER_HTTPS = { ...OVER_HTTP, ...hsts(false) };
const WITH_SUBDOMAINS = { ...OVER_HTTP, ...hsts(true) };

function defaultsFor({ site: { config, urls }, pathname }: Visit): Record<string, string> {
  if (!urls.isHttps) return OVER_HTTP;
  // A proxy passes the answers of its check to the browser as the app's own, and the app's subdomains are not ours.
  const isWide = coversSubdomains(config) && !pathname.startsWith(`${urls.path('verify')}/`);
  return isWide ? WITH_SUBDOMAINS : OVER_HTTPS;
}

/** Every answer passes through here. Only assets and forms that lead to other sites set any of these headers for themselves. */
export function secure(visit: Visit, answer: Answer): Answer {
  const defaults = defaultsFor(visit);
  if (answer instanceof Reply && visit.newCookies === undefined) return answer.completedWith(defaults);
  const response = toResponse(answer);
  for (const [name, value] of Object.entries(defaults)) {
    if (!response.headers.has(name)) response.headers.set(name, value);
  }
  for (const cookie of visit.newCookies?.values() ?? []) response.headers.append('Set-Cookie', cookie);
  return response;
}
