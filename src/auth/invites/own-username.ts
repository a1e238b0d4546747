import { sql } from 'kysely';
import { HOUR_MS } from '../../base/clock.js';
import type { Config } from '../../base/config/schema.js';
import { PosternError } from '../../base/errors.js';
import { fold, requireUsername } from '../../base/identifiers.js';
import type { Queryable, Transaction } from '../../storage/database.js';
import { ledgerKey, readLedger, recordOwnUsername } from '../core/people/ledger.js';
import type { Limit } from '../core/throttle/limits.js';
import type { Throttle } from '../core/throttle/throttle.js';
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

/** Some apps drop punctuation from a name, and many databases pass over its accents. */
const bare = (name: string): string =>
  fold(name)
    .normalize('NFD')
    .replace(/[._\p{M}-]/gu, '');

/** Whether an app could take the username for that of an account: "annlee" for "ann.lee", or "jose" for "josé". */
async function resemblesAccount(db: Queryable, username: string): Promise<boolean> {
  const wanted = bare(username);
  const unpunctuated = sql<string>`replace(replace(replace(username_key, '.', ''), '_', ''), '-', '')`;
  // SQL cannot remove accents on both databases, so names of that length with other than ASCII are compared here.
  const mayHaveAccents = sql<boolean>`(length(${unpunctuated}) = ${sql.lit(wanted.length)}
    and octet_length(username_key) > length(username_key))`;
  const rows = await db.sql
    .selectFrom('accounts')
    .select('username_key')
    .where((eb) => eb.or([eb(unpunctuated, '=', wanted), mayHaveAccents]))
    .execute();
  return rows.some(({ username_key }) => bare(username_key ?? '') === wanted);
}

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

function requireOwnUsername(typed: string): string {
  if (!PLAIN.test(typed.trim())) throw new PosternError('username_not_plain', { field: 'username' });
  return requireUsername(typed);
}

/** Each try tells whether a username is free, so one link must not be enough to list them. */
function usernameTries(asker: string): Limit[] {
  return [{ subject: ['own-username', asker], policy: TRIES }];
}

/** One answer for every reason. A name that an account once had still opens that person's data in the apps. */
async function refuseUnavailable(db: Queryable, config: Config, username: string): Promise<void> {
  const earlier = await readLedger(db, [ledgerKey('former', username), ledgerKey('account', username)]);
  const isUnavailable =
    isReserved(config, username) ||
    earlier.size > 0 ||
    (await findOpenInvites(db, { username })).length > 0 ||
    (await resemblesAccount(db, username));
  if (isUnavailable) throw new PosternError('username_taken', { field: 'username' });
}

/** The username that the holder of a proved address may have for the asking. Only a refusal counts as a try. */
export async function judgeOwnUsername(
  { db, config, throttle }: { db: Queryable; config: Config; throttle: Throttle },
  asker: string,
  typed: string,
): Promise<string> {
  const wanted = requireOwnUsername(typed);
  const tries = usernameTries(asker);
  await throttle.take(tries);
  await refuseUnavailable(db, config, wanted);
  await throttle.refund(tries);
  return wanted;
}

/** Call it with the directory locked, before the account gets the username. */
export async function reserveOwnUsername(
  tx: Transaction,
  config: Config,
  username: string,
  accountId: string,
): Promise<void> {
  await refuseUnavailable(tx, config, username);
  await recordOwnUsername(tx, username, accountId);
}
