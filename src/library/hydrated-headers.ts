import { checker } from './arguments.js';
import { type HeaderOptionsFor, headerOptions } from './security-headers.js';
import { type PosternSource, posternSource } from './source.js';
import type { Postern } from './types.js';

// Next.js and SvelteKit start each page with an inline script. A nonce cannot be the default, since a page that was
// rendered ahead of the request has none, and would stay dead.

export const INLINE = ["'self'", "'unsafe-inline'"];

const check = checker('securityHeaders', { postern: posternSource, options: headerOptions });

/** `headersFor`, for a framework that needs `scriptSources` and whose instance opens late. */
export function hydratedHeadersFor<Incoming>(
  source: PosternSource,
  options: HeaderOptionsFor<Incoming> | undefined,
  scriptSources: string[],
): (postern: Postern, request: Incoming) => Record<string, string> {
  check(source, typeof options === 'function' ? undefined : options);
  return (postern, request) => {
    const given = typeof options === 'function' ? options(request) : options;
    check(source, given);
    const changes = given?.contentSecurityPolicy ?? {};
    return postern.securityHeaders({
      contentSecurityPolicy: changes && { 'script-src': scriptSources, 'style-src': INLINE, ...changes },
    });
  };
}
