import { z } from 'zod';
import { HOUR_MS } from '../clock.js';
import { groupKey } from '../group-names.js';
import { exactEmail, isUsername } from '../identifiers.js';
import { limit } from './rate-limit.js';
import { duration, flag, text } from './values.js';

/** The one spelling of a domain, which may be typed with its "@". Null if no email address could have it. */
export function emailDomain(typed: string): string | null {
  return exactEmail(`a@${typed.trim().replace(/^@/, '')}`)?.slice('a@'.length) ?? null;
}

export const signUp = z.strictObject({
  mode: z
    .enum(['closed', 'open', 'approval'], 'use closed, open or approval')
    .default('closed')
    .describe(
      'Whether people can make their own accounts: `closed`, `open` or `approval`. With `approval`, they cannot sign in until an administrator approves them.',
    ),
  domains: z
    .array(
      text('use whole domains with no *, such as example.com', (value) => emailDomain(value) !== null),
      'use a list of domains',
    )
    .default([])
    .describe(
      'The email domains that may sign up. A subdomain has to be listed too. Unless set, every domain.',
    ),
  groups: z
    .array(
      text('name groups that do not grant admin', (value) => groupKey(value.trim()) !== 'admins'),
      'use a list of groups',
    )
    .default([])
    .describe('The groups in which a self-made account starts. None may grant `admin`.'),
  chooseUsername: flag
    .default(true)
    .describe('Lets people choose a username when they sign up, or accept an invite that names none.'),
  reservedUsernames: z
    .array(text('use usernames, such as wiki-bot', isUsername), 'use a list of usernames')
    .default([])
    .describe(
      'Usernames that nobody may choose for themselves, besides common ones such as `admin` and `root`.',
    ),
  linkMs: duration().default(HOUR_MS).describe('How long the mailed link to finish a sign-up lasts.'),
  allowUnapproved: flag
    .optional()
    .describe(
      "Whether a host app's route guards admit unapproved accounts. Unless set, they do if that app's own `signUp.mode` is `open`. Only `true` lets such accounts get signed tokens.",
    ),
});

export const ownAccount = z.strictObject({
  download: flag.default(false).describe('Lets people download what is stored about their account.'),
  delete: flag.default(false).describe('Lets people delete their own account.'),
});

export const signUpLimits = {
  signUpsPerEmail: limit('Sign-up mails for one mailbox, whatever follows a + in its address.', 3, HOUR_MS),
  signUpsPerClient: limit('Sign-up mails asked for from one IP address.', 10, HOUR_MS),
  signUpsInTotal: limit('Sign-up mails asked for by everyone together.', 100, HOUR_MS),
};
