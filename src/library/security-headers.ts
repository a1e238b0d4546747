import { z } from 'zod';
import { HARDENING, hsts } from '../base/security-headers.js';
import { checkInstance, listOf } from './arguments.js';

export interface SecurityHeaderOptions {
  /**
   * Directives that replace the default ones or add to them: `{ 'img-src': ["'self'", 'https://cdn.example'] }`.
   * `false` leaves out a directive, or the whole policy.
   */
  contentSecurityPolicy?: Record<string, string[] | false> | false | undefined;
}

/** The options, or a function that makes them for each request, as a nonce needs. */
export type HeaderOptionsFor<Incoming> =
  SecurityHeaderOptions | ((request: Incoming) => SecurityHeaderOptions);

type Headers = Record<string, string>;

const POLICY = {
  'default-src': ["'self'"],
  'img-src': ["'self'", 'data:'],
  'form-action': ["'self'"],
  'object-src': ["'none'"],
  'base-uri': ["'none'"],
  'frame-ancestors': ["'none'"],
};

/** For browsers that know no `frame-ancestors`. The old header cannot say any more than these. */
const FRAME_OPTIONS = new Map([
  ["'none'", 'DENY'],
  ["'self'", 'SAMEORIGIN'],
]);

// A semicolon or a comma would begin another directive or another policy. Without its quotes, a keyword names a host.
const source = z
  .string('a string')
  .regex(/^[!-+\--:<-~]+$/, 'one source, with no space, comma or semicolon')
  .regex(/^(?!(?:self|none|unsafe-[a-z]+|strict-dynamic)$)/i, `in single quotes, as in "'self'"`);

/** Reads `false` as left out, so that an error is about the other form and not about a union. */
const orFalse = (schema: z.ZodType): z.ZodType =>
  z.preprocess((value) => (value === false ? undefined : value), schema.optional());

const directives = z.record(z.string().regex(/^[a-z]+(?:-[a-z]+)*$/), orFalse(listOf(source)), {
  error: ({ code }) => (code === 'invalid_key' ? 'named like "script-src"' : 'an object of directives'),
});

/** A mistyped option must not pass for a stricter policy. */
export const headerOptions = z
  .strictObject({ contentSecurityPolicy: orFalse(directives) }, 'an object')
  .optional();

/** The headers for a host app's own pages. */
export function hostHeaders(
  { isHttps, includeSubDomains }: { isHttps: boolean; includeSubDomains: boolean },
  { contentSecurityPolicy: changes = {} }: SecurityHeaderOptions = {},
): Headers {
  const given = Object.entries(changes).filter(([, sources]) => sources !== undefined);
  const policy: Record<string, string[] | false> = { ...POLICY, ...Object.fromEntries(given) };
  const written = Object.entries(policy).flatMap(([name, sources]) =>
    sources ? [name, ...sources].join(' ') : [],
  );
  const frameOptions = FRAME_OPTIONS.get(String(policy['frame-ancestors']));
  return {
    ...(changes && written.length > 0 && { 'Content-Security-Policy': written.join('; ') }),
    ...(frameOptions && { 'X-Frame-Options': frameOptions }),
    ...HARDENING,
    ...(isHttps && hsts(includeSubDomains)),
  };
}

/** What an adapter's middleware is made of. Fixed options are checked and written out once. */
export function headersFor<Incoming>(
  postern: { securityHeaders(options?: SecurityHeaderOptions): Headers },
  options?: HeaderOptionsFor<Incoming>,
): (request: Incoming) => [name: string, value: string][] {
  checkInstance('securityHeaders', postern);
  if (typeof options === 'function')
    return (request) => Object.entries(postern.securityHeaders(options(request)));
  const fixed = Object.entries(postern.securityHeaders(options));
  return () => fixed;
}
