import { HOUR_MS } from '../../base/clock.js';
import type { Config } from '../../base/config/schema.js';
import { PosternError } from '../../base/errors.js';
import { fold, requireUsername } from '../../base/identifiers.js';
import type { Queryable } from '../../storage/database.js';
import { findCredentials } from '../core/people/account-queries.js';
import { ledgerKey, readLedger } from '../core/people/ledger.js';
import type { Limit } from '../core/throttle/limits.js';
import { findOpenInvites } from './queries.js';

// An app takes whoever has a username for its own user of that name. So a username that no administrator gave must
// not be one that an app may trust already.

/** ASCII, since many apps' databases take "ádmin" for "admin". Shorter than an id, which commands also go by. */
const PLAIN = /^[a-z0-9][a-z0-9._-]{0,31}$/i;

/** What apps commonly call their built-in users, and what could pass for the site's staff. */
const RESERVED =
  `abuse admin administrator admins anonymous api authenticated default guest hostmaster moderator nobody
  noreply null operator owner postern postgres postmaster root security staff superadmin superuser support sysadmin
  system undefined webmaster`.split(/\s+/);

const TRIES = { max: 20, windowMs: HOUR_MS };

/** Some apps drop these marks from a name. */
const bare = (name: string): string => fold(name).replace(/[._-]/g, '');

function isReserved({ signUp }: Config, username: string): boolean {
  return [...RESERVED, ...signUp.reservedUsernames].some((name) => bare(name) === bare(username));
}

/** A directory's usernames are its own, those that it has yet to give included. */
export function mayChooseUsername({ signUp, ldap }: Config): boolean {
  return signUp.chooseUsername && ldap.url === undefined;
}

/** Empty if the address gives none. It looks nothing up, so it says nothing about who has an account. */
export function suggestUsername(config: Config, email: string): string {
  const [local = ''] = email.toLowerCase().split(/[@+]/);
  const plain = local.normalize('NFD').replace(/\p{M}/gu, '');
  return PLAIN.test(plain) && !isReserved(config, plain) ? plain : '';
}

export function requireOwnUsername(typed: string): string {
  if (!PLAIN.test(typed.trim())) throw new PosternError('username_not_plain', { field: 'username' });
  return requireUsername(typed);
}

/** Each try tells whether a username is free, so one link must not be enough to list them. */
export function usernameTries(email: string): Limit[] {
  return [{ subject: ['own-username', email], policy: TRIES }];
}

/** One answer for every reason. A name that an account once had still opens that person's data in the apps. */
export async function refuseUnavailable(db: Queryable, config: Config, username: string): Promise<void> {
  const earlier = await readLedger(db, [ledgerKey('former', username), ledgerKey('account', username)]);
  const isUnavailable =
    isReserved(config, username) ||
    earlier.size > 0 ||
    (await findCredentials(db, fold(username))) !== undefined ||
    (await findOpenInvites(db, { username })).length > 0;
  if (isUnavailable) throw new PosternError('username_taken', { field: 'username' });
}
