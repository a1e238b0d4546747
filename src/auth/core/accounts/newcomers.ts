import { randomUUID } from 'node:crypto';
import type { Clock } from '../../../base/clock.js';
import type { Config } from '../../../base/config/schema.js';
import { emailDomain } from '../../../base/config/sign-up.js';
import { cannotStart, PosternError, rootMessage } from '../../../base/errors.js';
import type { Emitter } from '../../../base/events.js';
import { requireEmail } from '../../../base/identifiers.js';
import type { Queryable, Transaction } from '../../../storage/database.js';
import type { Audit } from '../audit/audit.js';
import { requireGroupNames } from '../groups/names.js';
import { findGroup, replaceMemberships } from '../groups/queries.js';
import type { Account, AccountFields } from '../people/account.js';
import { insertAccount, requireAccount } from '../people/account-queries.js';
import { ADMIN_PERMISSION } from '../people/directory.js';
import type { PosternEvents } from '../people/events.js';
import { noteLanguage } from '../people/language.js';
import { actorOf, type Requester } from '../people/people.js';
import { checkIdentity, refuseTaken } from './identity.js';

/** Someone who is making their own account. */
export interface Newcomer extends Pick<AccountFields, 'name' | 'givenName' | 'familyName'> {
  /** An address that they have proved to be theirs. */
  email: string;
  /** Only one that the caller has judged fit for a stranger: apps may trust a username that no account has. */
  username?: string | null;
  /** For an account whose passkey was made first. */
  id?: string;
  passwordHash?: string | null;
  /** How they came, for the audit log. */
  source: string;
  requester: Requester;
}

interface Dependencies {
  clock: Clock;
  config: Config;
  audit: Audit;
  events: Emitter<PosternEvents>;
  isInvited(db: Queryable, email: string, now: number): Promise<boolean>;
}

function requireStartingGroups({ signUp }: Config): string[] {
  try {
    return requireGroupNames(signUp.groups);
  } catch (error) {
    throw cannotStart(`signUp.groups (POSTERN_SIGN_UP_GROUPS): ${rootMessage(error)}`);
  }
}

/** The rules for every account that no administrator made, whichever way it came. */
export function createNewcomers({ clock, config, audit, events, isInvited }: Dependencies) {
  // A mistake in the names stops start-up, and not the first sign-up.
  requireStartingGroups(config);

  /** Returns the address as it is stored. */
  function requireAllowedEmail(typed: string): string {
    const domains = config.signUp.domains.flatMap((typed) => emailDomain(typed) ?? []);
    const email = requireEmail(typed);
    if (domains.length > 0 && !domains.some((domain) => email.endsWith(`@${domain}`)))
      throw new PosternError('domain_not_allowed', {
        field: 'email',
        values: { domains: domains.join(', ') },
      });
    return email;
  }

  /** A group may have had `admin` before the settings named it. */
  async function groupsWithoutAdmin(tx: Transaction): Promise<string[]> {
    const safe: string[] = [];
    for (const name of requireStartingGroups(config)) {
      if (!(await findGroup(tx, name))?.permissions.includes(ADMIN_PERMISSION)) safe.push(name);
    }
    return safe;
  }

  /**
   * Makes an unapproved account. Call it with the directory locked, once the caller's own switch has allowed it: a
   * `closed` mode shuts only the sign-up page. If `mustWait` is true of the account, commit without `finishSignIn`,
   * whose refusal would roll the account back.
   */
  async function admit(tx: Transaction, newcomer: Newcomer): Promise<Account> {
    const { id = randomUUID(), passwordHash = null, name, givenName, familyName, source } = newcomer;
    const email = requireAllowedEmail(newcomer.email);
    const identity = checkIdentity({ email, username: newcomer.username ?? '', name, givenName, familyName });
    await refuseTaken(tx, identity);
    // The account would make the invite useless, and its person would lose what the invite grants.
    if (await isInvited(tx, email, clock())) throw new PosternError('already_invited');

    const approval = config.signUp.mode === 'approval' ? 'waiting' : 'unapproved';
    await insertAccount(tx, { ...identity, id, passwordHash, approval, createdAt: clock() });
    await replaceMemberships(tx, id, await groupsWithoutAdmin(tx));
    const account = await requireAccount(tx, id);
    await noteLanguage(tx, account, newcomer.requester);
    await audit.record(tx, {
      event: 'account.signed_up',
      actor: actorOf(account, newcomer.requester),
      subject: account,
      detail: { source, groups: account.groups.join(', ') },
    });
    tx.afterCommit(() => events.emit('signedUp', { account }));
    return account;
  }

  return { requireAllowedEmail, admit };
}

export type Newcomers = ReturnType<typeof createNewcomers>;
