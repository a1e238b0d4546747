import type { Config } from '../../base/config/schema.js';
import { PosternError } from '../../base/errors.js';
import type { Database } from '../../storage/database.js';
import type { Accounts } from '../core/accounts/accounts.js';
import type { Account } from '../core/people/account.js';
import { requireAccount } from '../core/people/account-queries.js';
import { changeDirectory } from '../core/people/directory.js';
import { actorOf, type Requester } from '../core/people/people.js';
import type { AccountPrincipal, Authenticated } from '../core/people/principal.js';
import { requireLiveSession, type SessionStore } from '../core/sessions/store.js';
import type { Throttle } from '../core/throttle/throttle.js';
import { judgeOwnUsername, mayChooseUsername, reserveOwnUsername } from '../invites/own-username.js';

interface Dependencies {
  db: Database;
  config: Config;
  throttle: Throttle;
  accounts: Accounts;
  sessionStore: SessionStore;
}

/**
 * A provider makes an account with no form to ask on, and its `preferred_username` is whatever its user typed. So an
 * account that made itself may take a username later, once, and only until an administrator has approved it as it is.
 */
export function createFirstUsernames(dependencies: Dependencies) {
  const { db, config, accounts, sessionStore } = dependencies;

  const isOpenTo = ({ username, isApproved }: Pick<Account, 'username' | 'isApproved'>): boolean =>
    !username && !isApproved && mayChooseUsername(config);

  async function choose(
    { principal, session }: Authenticated<AccountPrincipal>,
    typed: string,
    requester: Requester,
  ): Promise<void> {
    if (!isOpenTo(principal)) throw new PosternError('forbidden');
    // Counted by the account, whose holder can change its address.
    const username = await judgeOwnUsername(dependencies, principal.id, typed);
    await changeDirectory(db, async (tx) => {
      const account = await requireAccount(tx, principal.id);
      await requireLiveSession(sessionStore, tx, session.id);
      if (!isOpenTo(account)) throw new PosternError('forbidden');
      await reserveOwnUsername(tx, config, username, account.id);
      await accounts.applyChanges(tx, account.id, { username }, actorOf(account, requester));
    });
  }

  return { isOpenTo, choose };
}

export type FirstUsernames = ReturnType<typeof createFirstUsernames>;
