import type { Clock } from '../../../base/clock.js';
import type { Config } from '../../../base/config/schema.js';
import { PosternError } from '../../../base/errors.js';
import { hashToken } from '../../../base/secrets.js';
import type { Outbox } from '../../../mail/outbox.js';
import type { Database } from '../../../storage/database.js';
import type { Audit } from '../../core/audit/audit.js';
import type { EndAccess } from '../../core/ending/end-access.js';
import type { EmailProofs, LinkPreview } from '../../core/links/email-proof.js';
import { replacePassword, requireAccount } from '../../core/people/account-queries.js';
import { noteLanguage } from '../../core/people/language.js';
import { actorOf, type Browser, type Requester } from '../../core/people/people.js';
import type { AccountPrincipal, Authenticated } from '../../core/people/principal.js';
import type { FinishSignIn, NewSession } from '../../core/sessions/finish-sign-in.js';
import { rememberBrowser } from '../../core/sessions/known-browsers.js';
import { requireLiveSession, type SessionStore } from '../../core/sessions/store.js';
import type { Lockouts } from '../../core/throttle/lockouts.js';
import { type Presented, requireOwner, type Tokens } from '../../core/tokens/tokens.js';
import { requireMethod } from '../../core/ways-in/switches.js';
import type { WaysIn } from '../../core/ways-in/ways-in.js';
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
  endAccess: EndAccess;
  emailProofs: EmailProofs;
  lockouts: Lockouts;
  waysIn: WaysIn;
}

export function createPasswordChanges(dependencies: Dependencies) {
  const { db, clock, config, audit, tokens, outbox, newPasswords, finishSignIn, sessionStore } = dependencies;
  const { endAccess, emailProofs, lockouts, waysIn } = dependencies;
  const presented = (token: string, requester: Requester): Presented => ({
    token,
    requester,
    purposes: ['reset'],
  });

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
      await replacePassword(tx, account.id, hash);
      await endAccess(tx, account, 'passwordChanged', session.id);
      await outbox.notify(tx, 'passwordChanged', account);
      await rememberBrowser(tx, account.id, hashToken(browser.token), clock());
      await audit.record(tx, {
        event: 'password.changed',
        actor: actorOf(account, browser.requester),
        subject: account,
      });
    });
  }

  async function inspectReset(token: string, browser: Browser): Promise<LinkPreview> {
    requireMethod(config, 'password');
    const { person } = await tokens.inspect(presented(token, browser.requester));
    if (person === undefined) throw new PosternError('link_unknown');
    return { person, wouldClaim: await emailProofs.wouldClaim(person, browser) };
  }

  /**
   * The password is judged before the link is touched, so a refused one spends nothing. If the account has
   * other credentials, `viaReview` puts the page that lists them on the way to where the person was going.
   */
  async function reset(
    token: string,
    password: string,
    browser: Browser,
    viaReview?: (returnTo: string | undefined) => string,
  ): Promise<NewSession> {
    const { person } = await inspectReset(token, browser);
    const hash = await newPasswords.hash(password, person);
    const session = await tokens.redeem(presented(token, browser.requester), async (tx, spent) => {
      const account = await requireAccount(tx, requireOwner(spent).id);
      await lockouts.clearPasswordCounters(tx, account);
      await emailProofs.accept(tx, account, browser);
      await replacePassword(tx, account.id, hash);
      await endAccess(tx, account, 'passwordReset');
      await noteLanguage(tx, account, browser.requester);
      await outbox.notify(tx, 'passwordChanged', account);
      await audit.record(tx, {
        event: 'password.reset',
        actor: actorOf(account, browser.requester),
        subject: account,
      });
      const wanted = spent.data.returnTo;
      const returnTo =
        viaReview && (await waysIn.hasCredentialsToReview(account, tx)) ? viaReview(wanted) : wanted;
      return finishSignIn(tx, { person: account, method: 'reset', browser, returnTo });
    });
    await lockouts.allowOneMoreTry(person.id);
    return session;
  }

  return { change, inspectReset, reset };
}

export type PasswordChanges = ReturnType<typeof createPasswordChanges>;
