import { z } from 'zod';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../clock.js';
import { duration, integer } from './values.js';

function limit(what: string, max: number, windowMs: number) {
  return z
    .strictObject({
      max: integer(1, 1_000_000_000).default(max).describe(what),
      windowMs: duration().default(windowMs).describe('The time over which they are counted.'),
    })
    .prefault({});
}

export const limits = z.strictObject({
  passwordsPerIdentifier: limit('Failed passwords for one address or username.', 5, 15 * MINUTE_MS),
  passwordsPerClient: limit('Failed passwords from one client address.', 5, 15 * MINUTE_MS),
  passwordsPerBrowser: limit(
    'Failed passwords from a browser that has signed in to the account before. It replaces the two above.',
    5,
    15 * MINUTE_MS,
  ),
  codesPerAccount: limit('Wrong two-step codes for one account.', 5, 15 * MINUTE_MS),
  challengesPerClient: limit(
    'Passkey prompts from one client address. Each view of the sign-in page may be one.',
    300,
    15 * MINUTE_MS,
  ),
  websitesPerClient: limit('IndieAuth attempts from one client address.', 20, 15 * MINUTE_MS),
  secretsPerClient: limit(
    'Failed OpenID Connect client authentications from one client address.',
    20,
    15 * MINUTE_MS,
  ),
  linksPerEmail: limit('Requests for each kind of mailed link, for one email address.', 3, HOUR_MS),
  linksPerClient: limit('Requests for mailed links of any kind from one client address.', 30, HOUR_MS),
  registrationsPerClient: limit(
    'Registrations for one space from one client address. A space may set its own.',
    10,
    HOUR_MS,
  ),
  maxLockoutMs: duration()
    .default(DAY_MS)
    .describe('Each repeated lockout for wrong passwords or codes doubles, up to this.'),
  bodyBytes: integer(1024, 50 * 1024 * 1024)
    .default(65_536)
    .describe('The largest request body. Larger ones get a 413.'),
  importBytes: integer(1024, 256 * 1024 * 1024)
    .default(50 * 1024 * 1024)
    .describe('The largest file that can be imported.'),
  importRows: integer(1, 2_000_000)
    .default(200_000)
    .describe('The most rows in one import, which holds them in memory.'),
  guardedFormBytes: integer(1024, 1024 * 1024 * 1024)
    .default(10 * 1024 * 1024)
    .describe('The largest form of a host app that a guard reads to find its CSRF token.'),
});
