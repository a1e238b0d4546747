import type { Config } from '../../base/config/schema.js';
import { PosternError } from '../../base/errors.js';
import type { Database, Transaction } from '../../storage/database.js';
import type { Accounts } from '../core/accounts/accounts.js';
import { checkIdentity } from '../core/accounts/identity.js';
import type { Account } from '../core/people/account.js';
import { actorOf, type Browser } from '../core/people/people.js';
import type { SecondFactor } from '../core/sessions/finish-sign-in.js';
import type { Throttle } from '../core/throttle/throttle.js';
import type { WaysIn } from '../core/ways-in/ways-in.js';
import type { Ceremonies, Challenge, PasskeyAnswer } from '../methods/passkey/ceremonies.js';
import type { Passkeys } from '../methods/passkey/passkeys.js';
import { judgeOwnUsername, mayChooseUsername, reserveOwnUsername } from './own-username.js';

/** An account that does not exist yet. Its id is settled, so that a passkey can be made for it first. */
export interface Prospect {
  id: string;
  /** Empty for none. */
  username: string;
  email: string | null;
}

/** What the person calls themselves. The username counts only if the prospect has none. */
export interface Names {
  name: string;
  username: string;
}

/** What the person chose. The password counts only when there is no passkey. */
export interface Choice extends Names {
  password: string;
  passkey: { name: string; answer: PasskeyAnswer } | undefined;
}

interface Dependencies {
  db: Database;
  config: Config;
  throttle: Throttle;
  accounts: Accounts;
  ceremonies: Ceremonies;
  passkeys: Passkeys;
  waysIn: WaysIn;
}

/** The passkey or password with which someone starts their account. */
export function createFirstCredentials(dependencies: Dependencies) {
  const { config, accounts, ceremonies, passkeys, waysIn } = dependencies;

  /** The username that the person may have for the asking, or an empty one. */
  async function ownUsername({ username, email }: Prospect, typed: string): Promise<string> {
    if (username !== '' || typed.trim() === '' || !mayChooseUsername(config)) return '';
    return judgeOwnUsername(dependencies, email ?? '', typed);
  }

  /** The names are judged first, so that a refusal leaves no useless passkey on the device. */
  async function beginPasskey(prospect: Prospect, typed: Names, browser: Browser): Promise<Challenge> {
    const { id, username, email } = prospect;
    await ownUsername(prospect, typed.username);
    const { name } = checkIdentity({ username, email: email ?? '', name: typed.name });
    return ceremonies.beginCreation(
      { user: { id, name: username || (email ?? ''), displayName: name } },
      browser,
    );
  }

  /**
   * Judges the choice outside any transaction. With the directory locked, `reserve` comes before the draft is stored,
   * and `attach` finishes the account.
   */
  async function prepare(prospect: Prospect, choice: Choice, browser: Browser) {
    const { id, email } = prospect;
    const { name, password, passkey } = choice;
    const chosen = await ownUsername(prospect, choice.username);
    const wantsPassword = passkey === undefined && config.methods.password;
    const draft = await accounts.draft({
      username: prospect.username || chosen,
      email: email ?? '',
      name,
      password: wantsPassword ? password : undefined,
    });
    const made = passkey && (await ceremonies.completeCreation(id, passkey.answer));

    async function reserve(tx: Transaction): Promise<void> {
      if (chosen !== '') await reserveOwnUsername(tx, config, chosen, id);
    }

    async function attach(tx: Transaction, account: Account): Promise<void> {
      if (made) await passkeys.store(tx, account, made, passkey.name, actorOf(account, browser.requester));
      if (!(await waysIn.hasAny(tx, id))) throw new PosternError('way_in_required');
    }

    const secondFactor: SecondFactor | undefined = made?.userVerified ? 'passkey' : undefined;
    return { draft: { ...draft, id }, reserve, attach, secondFactor };
  }

  return { beginPasskey, prepare };
}

export type FirstCredentials = ReturnType<typeof createFirstCredentials>;
