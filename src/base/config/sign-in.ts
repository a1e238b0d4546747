import { z } from 'zod';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../clock.js';
import { indieAuthSwitch } from './indieauth/settings.js';
import { providerSwitch } from './providers.js';
import { duration, flag, integer } from './values.js';

// The settings of the ways in, and of the sessions that they make.

export const methods = z.strictObject({
  password: flag.default(true).describe('Sign-in by password, and with it password reset.'),
  magicLink: flag.default(true).describe('Sign-in to accounts by a mailed link.'),
  passkey: flag
    .default(true)
    .describe('Sign-in by passkey. It needs `url` to have a host name, and https unless that is localhost.'),
  ...indieAuthSwitch,
  ...providerSwitch,
});

export const passwords = z.strictObject({
  minLength: integer(8, 64).default(12).describe('The fewest characters in a new password.'),
  maxLength: integer(64, 4096).default(1024).describe('The most characters in a new password.'),
  minStrength: integer(0, 4).default(3).describe('The lowest zxcvbn score accepted; 0 accepts any password.'),
  algorithm: z
    .enum(['argon2id', 'bcrypt'], 'use argon2id or bcrypt')
    .default('argon2id')
    .describe('`argon2id` or `bcrypt`. A hash of another kind or cost is replaced at its next sign-in.'),
  argon2: z
    .strictObject({
      memoryKib: integer(1024, 1_048_576).default(19_456).describe('Memory for each hash, in KiB.'),
      iterations: integer(1, 32).default(2).describe('Passes over that memory.'),
      parallelism: integer(1, 16).default(1).describe('Argon2 lanes for each hash.'),
    })
    .prefault({}),
  bcryptCost: integer(10, 17).default(12).describe('The cost of bcrypt.'),
  concurrency: integer(1, 64)
    .default(3)
    .describe(
      'How many passwords are processed at once. Keep it under `UV_THREADPOOL_SIZE`, which is 4 unless set.',
    ),
  cores: integer(1, 64)
    .optional()
    .describe('How many of those may be hashed at once. Unless set, all cores but one.'),
  queueLength: integer(0, 10_000)
    .default(64)
    .describe('How many passwords may wait in the queue. Further requests get a 503.'),
});

export const passkeys = z.strictObject({
  userVerification: z
    .enum(['preferred', 'required'], 'use preferred or required')
    .default('preferred')
    .describe(
      'With `required`, a passkey has to check a PIN or a fingerprint. A passkey that checks neither counts as one factor.',
    ),
  challengeMs: duration(HOUR_MS)
    .default(5 * MINUTE_MS)
    .describe('How long a passkey prompt may take.'),
});

export const twoStep = z.strictObject({
  requiredOfAdmins: flag
    .default(false)
    .describe(
      'Everyone with the `admin` permission has to use two-step sign-in (2FA, MFA). A group can require it too.',
    ),
  securityKeys: flag
    .default(false)
    .describe(
      'People with two-step sign-in can add security keys, and use one or a passkey in place of their code.',
    ),
  pendingMs: duration(HOUR_MS)
    .default(10 * MINUTE_MS)
    .describe('How long a sign-in waits for its code.'),
});

export const links = z.strictObject({
  confirm: flag
    .default(true)
    .describe(
      'A magic link opens a page with a button. With `false` it signs in on GET, so a mail scanner can spend it.',
    ),
  signInMs: duration().default(HOUR_MS).describe('How long a magic link lasts.'),
  resetMs: duration().default(HOUR_MS).describe('How long a password reset link lasts.'),
  emailChangeMs: duration()
    .default(HOUR_MS)
    .describe('How long the link to confirm a new email address lasts.'),
  inviteMs: duration()
    .default(7 * DAY_MS)
    .describe('How long an invite lasts.'),
  handOffMs: duration(HOUR_MS)
    .default(MINUTE_MS)
    .describe(
      'The lifetime of the one-time code that passes a sign-in to an app behind a proxy (forward auth).',
    ),
  setupMs: duration().default(HOUR_MS).describe('How long the setup link lasts.'),
});

export const sessions = z.strictObject({
  idleMs: duration()
    .default(7 * DAY_MS)
    .describe('A session ends when it has been unused for this long.'),
  rememberIdleMs: duration()
    .default(30 * DAY_MS)
    .describe('The same, with "remember this device".'),
  absoluteMs: duration(400 * DAY_MS)
    .default(90 * DAY_MS)
    .describe('A session ends this long after its sign-in, used or not.'),
  maxPerPerson: integer(1, 1000)
    .default(10)
    .describe('The most sessions for one person. Beyond it, the least recently used session ends.'),
  recentMs: duration()
    .default(15 * MINUTE_MS)
    .describe('Sensitive changes need a sign-in no older than this.'),
  signedTokenMs: duration(DAY_MS).default(HOUR_MS).describe('How long a signed token lasts.'),
  activityIntervalMs: duration()
    .default(MINUTE_MS)
    .describe('The last use of a session is stored at most this often.'),
  cacheEntries: integer(0, 1_000_000)
    .default(10_000)
    .describe(
      'How many checked sessions, keys and apps each process remembers, at about 2 kB each. A change still holds on the next request. 0 turns the cache off.',
    ),
  notifyNewBrowser: flag
    .default(false)
    .describe(
      'Mails an account when it is signed in to from a new browser, with a link that ends that session.',
    ),
});
