import type { Clock } from '../../base/clock.js';
import type { Config } from '../../base/config/schema.js';
import { PosternError } from '../../base/errors.js';
import { hashToken } from '../../base/secrets.js';
import type { Outbox } from '../../mail/outbox.js';
import type { Database, Transaction } from '../../storage/database.js';
import type { Account } from '../accounts/account.js';
import { replacePassword, requireAccount } from '../accounts/queries.js';
import type { Audit } from '../audit/audit.js';
import type { Person } from '../find-person.js';
import { requireMethod } from '../methods.js';
import { actorOf, type Browser, type Client } from '../people.js';
import type { AccountPrincipal, Authenticated } from '../principal.js';
import type { FinishSignIn, NewSession } from '../sessions/finish-sign-in.js';
import { requireLiveSession, type SessionStore } from '../sessions/store.js';
import { forgetBrowsers, rememberBrowser } from '../throttle/known-browsers.js';
import { type Presented, requireOwner, type Tokens } from '../tokens/tokens.js';
import type { NewPasswords } from './new-passwords.js';

interface Dependencies {
  db: Database;
  clock: Clock;
  config: Config;
  audit: Audit;
  tokens: Tokens;
  outbox: Outbox;
  newPasswords: NewPasswords;
  finishSignIn: FinishSignIn;
  sessionStore: SessionStore;
}

export function createPasswordChanges(dependencies: Dependencies) {
  const { db, clock, config, audit, tokens, outbox, newPasswords, finishSignIn, sessionStore } = dependencies;
  const presented = (token: string, client: Client): Presented => ({ token, client, purposes: ['reset'] });

  /** Ends everything that someone with the old password could have set up, and tells the owner. */
  async function replace(
    tx: Transaction,
    account: Account,
    hash: string,
    keepSessionId?: string,
  ): Promise<void> {
    await replacePassword(tx, account.id, hash);
    await sessionStore.end(tx, { owner: account, exceptId: keepSessionId });
    await tokens.revoke(tx, account);
    await forgetBrowsers(tx, account.id);
    if (account.email)
      await outbox.enqueue(tx, { kind: 'passwordChanged', to: account.email, name: account.name });
  }

  /** The current password is not asked for, since there may be none: the caller demands a recent sign-in. */
  async function change(
    { principal, session }: Authenticated<AccountPrincipal>,
    password: string,
    browser: Browser,
  ): Promise<void> {
    requireMethod(config, 'password');
    const hash = await newPasswords.hash(password, principal);
    await db.transaction(async (tx) => {
      const account = await requireAccount(tx, principal.id);
      await requireLiveSession(sessionStore, tx, session.id);
      await replace(tx, account, hash, session.id);
      await rememberBrowser(tx, account.id, hashToken(browser.token), clock());
      await audit.record(tx, {
        event: 'password.changed',
        actor: actorOf(account, browser.client),
        subject: account,
      });
    });
  }

  /** Whose password the link would reset. */
  async function inspectReset(token: string, client: Client): Promise<Person> {
    requireMethod(config, 'password');
    const { person } = await tokens.inspect(presented(token, client));
    if (person === undefined) throw new PosternError('link_unknown');
    return person;
  }

  /** The password is judged before the link is touched, so a refused one spends nothing. */
  async function reset(token: string, password: string, browser: Browser): Promise<NewSession> {
    const hash = await newPasswords.hash(password, await inspectReset(token, browser.client));
    return tokens.redeem(presented(token, browser.client), async (tx, spent) => {
      const account = await requireAccount(tx, requireOwner(spent).id);
      await replace(tx, account, hash);
      await audit.record(tx, {
        event: 'password.reset',
        actor: actorOf(account, browser.client),
        subject: account,
      });
      return finishSignIn(tx, { person: account, method: 'reset', browser, returnTo: spent.data.returnTo });
    });
  }

  return { change, inspectReset, reset };
}

export type PasswordChanges = ReturnType<typeof createPasswordChanges>;
