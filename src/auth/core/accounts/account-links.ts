import { PosternError } from '../../../base/errors.js';
import type { Outbox } from '../../../mail/outbox.js';
import type { Database, Transaction } from '../../../storage/database.js';
import type { Audit } from '../audit/audit.js';
import type { EmailProofs, LinkPreview } from '../links/email-proof.js';
import type { Link, Links } from '../links/links.js';
import type { AccountLinkKind, LinkRequest, LinkRequests } from '../links/requests.js';
import type { SignInLinks } from '../links/sign-in-links.js';
import type { Account } from '../people/account.js';
import { findTyped, requireAccount } from '../people/account-queries.js';
import { lockActivePerson, type Person } from '../people/find-person.js';
import { refuseManaged } from '../people/managed.js';
import type { Actor, Browser, Requester } from '../people/people.js';
import { requireReach } from '../people/reach.js';
import type { FinishSignIn, NewSession } from '../sessions/finish-sign-in.js';
import { type Presented, requireOwner } from '../tokens/tokens.js';
import type { WaysIn } from '../ways-in/ways-in.js';

interface Dependencies {
  db: Database;
  audit: Audit;
  links: Links;
  outbox: Outbox;
  linkRequests: LinkRequests;
  signInLinks: SignInLinks;
  emailProofs: EmailProofs;
  finishSignIn: FinishSignIn;
  waysIn: WaysIn;
}

async function requireEnabled(tx: Transaction, id: string): Promise<Account> {
  const account = await requireAccount(tx, id);
  if (account.disabledAt !== null) throw new PosternError('account_disabled');
  return account;
}

/** An account's one-time links: those that sign-in methods mail, and the recovery link. */
export function createAccountLinks({
  db,
  audit,
  links,
  outbox,
  linkRequests,
  signInLinks,
  emailProofs,
  finishSignIn,
  waysIn,
}: Dependencies) {
  const enabled = () => waysIn.mailedLinks.filter(({ isOn }) => isOn());
  const signingIn = () => enabled().filter(({ page }) => page === 'link');

  /** Switching a method off also stops the links that it has mailed already. A recovery link always works. */
  const presented = (token: string, requester: Requester): Presented => ({
    token,
    requester,
    purposes: [...signingIn().map(({ kind }) => kind), 'recovery'],
  });

  function requireOn(kind: AccountLinkKind): void {
    if (!enabled().some((link) => link.kind === kind)) throw new PosternError('method_off');
  }

  async function request(request: LinkRequest & { kind: AccountLinkKind }): Promise<void> {
    requireOn(request.kind);
    await linkRequests.submit(request);
  }

  async function fulfil(
    tx: Transaction,
    { kind, email, returnTo, askedBy, requester }: LinkRequest & { kind: AccountLinkKind },
  ): Promise<Person | undefined> {
    const found = await findTyped(tx, email);
    const person = found && (await lockActivePerson(tx, found.account));
    // The email address may have changed while the lock was awaited.
    if (!person?.email || person.email !== found?.account.email) return undefined;
    // A link would go round the directory's password and its locks.
    if (found.account.isManaged) await outbox.notify(tx, 'managedPassword', person);
    else
      await links.mail(
        tx,
        kind,
        { ...person, email: person.email },
        { kind },
        { data: { returnTo, askedBy }, askedIn: requester.language?.tag },
      );
    return person;
  }

  /** An administrator has a link mailed to the account's own email address. */
  async function send(accountId: string, kind: AccountLinkKind, actor: Actor): Promise<void> {
    requireOn(kind);
    await db.transaction(async (tx) => {
      const account = await requireEnabled(tx, accountId);
      refuseManaged(account);
      if (account.email === null) throw new PosternError('account_has_no_email');
      await links.mail(tx, kind, { ...account, email: account.email }, { kind }, { maker: actor });
      await audit.record(tx, { event: 'link.sent', actor, subject: account, detail: { link: kind } });
    });
  }

  /** The way back in when all else fails: it needs no mail, no password and no method switched on. */
  function issueRecovery(accountId: string, actor: Actor): Promise<Link> {
    return db.transaction(async (tx) => {
      const account = await requireEnabled(tx, accountId);
      requireReach(actor, account.permissions);
      await audit.record(tx, { event: 'link.issued', actor, subject: account });
      return links.issue(tx, 'recovery', account, actor);
    });
  }

  async function inspect(token: string, browser: Browser): Promise<LinkPreview> {
    const { person, purpose, wouldTakeOver } = await signInLinks.inspect(
      presented(token, browser.requester),
      browser,
    );
    if (person === undefined) throw new PosternError('link_unknown');
    return {
      person,
      wouldTakeOver,
      wouldClaim: purpose !== 'recovery' && (await emailProofs.wouldClaim(person, browser)),
    };
  }

  function signIn(token: string, remember: boolean, browser: Browser): Promise<NewSession> {
    return signInLinks.redeem(presented(token, browser.requester), browser, async (tx, spent) => {
      const person = requireOwner(spent);
      const mailed = signingIn().find(({ kind }) => kind === spent.purpose);
      if (mailed) await emailProofs.accept(tx, person, browser);
      const method = mailed?.method ?? 'recovery';
      return finishSignIn(tx, { person, method, remember, browser, returnTo: spent.data.returnTo });
    });
  }

  return { request, fulfil, send, issueRecovery, inspect, signIn };
}

export type AccountLinks = ReturnType<typeof createAccountLinks>;
