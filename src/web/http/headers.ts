import { type Answer, Reply } from './responses.js';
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

const OVER_HTTP = {
  'Content-Security-Policy': CONTENT_SECURITY_POLICY,
  'X-Frame-Options': 'DENY',
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'strict-origin-when-cross-origin',
  // The old filter could be turned against a page.
  'X-XSS-Protection': '0',
  'Cache-Control': 'no-store',
};
const OVER_HTTPS = { ...OVER_HTTP, 'Strict-Transport-Security': 'max-age=31536000' };

function withDefaults(answer: Answer, defaults: Record<string, string>): Response {
  if (answer instanceof Reply) {
    return new Response(answer.body, { headers: Object.assign({}, defaults, answer.headers) });
  }
  for (const [name, value] of Object.entries(defaults)) {
    if (!answer.headers.has(name)) answer.headers.set(name, value);
  }
  return answer;
}

/** Every answer passes through here. Only assets and forms that lead to other sites set any of these headers for themselves. */
export function secure(visit: Visit, answer: Answer): Response {
  const response = withDefaults(answer, visit.site.urls.isHttps ? OVER_HTTPS : OVER_HTTP);
  for (const cookie of visit.newCookies.values()) response.headers.append('Set-Cookie', cookie);
  return response;
}
