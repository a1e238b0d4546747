import type { Config } from './config/schema.js';

// What Postern's own pages, a host app's pages and the printed proxy configurations have in common.

export const HARDENING = {
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'strict-origin-when-cross-origin',
  // The old filter could be turned against a page.
  'X-XSS-Protection': '0',
};

export function hsts(includeSubDomains: boolean): Record<string, string> {
  return { 'Strict-Transport-Security': `max-age=31536000${includeSubDomains ? '; includeSubDomains' : ''}` };
}

export function coversSubdomains(config: Config): boolean {
  return config.strictTransportSecurity.includeSubDomains ?? config.hstsIncludeSubdomains;
}
