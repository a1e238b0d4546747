import type { Visit } from './visit.js';

const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self' data:",
  "font-src 'self'",
  "connect-src 'self'",
  "form-action 'self'",
  "base-uri 'none'",
  "frame-ancestors 'none'",
].join('; ');

/** For the page of a form whose answer redirects to another site. */
export function policyWithFormsTo(sources: string): string {
  return CONTENT_SECURITY_POLICY.replace("form-action 'self'", `form-action 'self' ${sources}`);
}

const STANDARD_HEADERS = Object.entries({
  'Content-Security-Policy': CONTENT_SECURITY_POLICY,
  'X-Frame-Options': 'DENY',
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'strict-origin-when-cross-origin',
  // The old filter could be turned against a page.
  'X-XSS-Protection': '0',
  'Cache-Control': 'no-store',
});

/** Every answer passes through here. Only assets and forms that lead to other sites set any of these headers for themselves. */
export function secure(visit: Visit, response: Response): Response {
  const { headers } = response;
  for (const [name, value] of STANDARD_HEADERS) if (!headers.has(name)) headers.set(name, value);
  if (visit.site.urls.isHttps) headers.set('Strict-Transport-Security', 'max-age=31536000');
  for (const cookie of visit.newCookies.values()) headers.append('Set-Cookie', cookie);
  return response;
}
