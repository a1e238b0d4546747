import type { Config } from '../../../base/config/schema.js';
import { coversSubdomains, HARDENING, hsts } from '../../../base/security-headers.js';
import type { ProxiedApp } from '../app.js';

/** What a proxy adds to the answers of an app that does not send these itself. Few apps are broken by any of them. */
export function responseHeadersFor(app: ProxiedApp, config: Config): [name: string, value: string][] {
  const { protocol, hostname } = new URL(app.url);
  // The setting vouches only for the subdomains of Postern's host.
  const isUnderPostern = `.${hostname}`.endsWith(`.${new URL(config.url).hostname}`);
  return Object.entries({
    // No `frame-ancestors`: a browser would follow it in place of the app's stricter X-Frame-Options.
    'Content-Security-Policy': "object-src 'none'; base-uri 'self'",
    'X-Frame-Options': 'SAMEORIGIN',
    ...HARDENING,
    ...(protocol === 'https:' && hsts(isUnderPostern && coversSubdomains(config))),
  });
}
