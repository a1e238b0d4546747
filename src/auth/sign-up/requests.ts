import { randomUUID } from 'node:crypto';
import type { Clock } from '../../base/clock.js';
import type { Config } from '../../base/config/schema.js';
import { PosternError } from '../../base/errors.js';
import { requireEmail } from '../../base/identifiers.js';
import { hashToken } from '../../base/secrets.js';
import { type Urls, withQuery } from '../../base/urls.js';
import type { Outbox } from '../../mail/outbox.js';
import type { Database, Transaction } from '../../storage/database.js';
import type { Newcomers } from '../core/accounts/newcomers.js';
import type { Fulfil, LinkRequest, LinkRequests } from '../core/links/requests.js';
import { findTyped } from '../core/people/account-queries.js';
import { mustWait } from '../core/people/approval.js';
import type { Requester } from '../core/people/people.js';
import { sharedInviteLimits, signUpLimits } from '../core/throttle/sign-up-limits.js';
import type { Tokens } from '../core/tokens/tokens.js';
import type { InviteAcceptance } from '../invites/acceptance.js';
import { isShared } from '../invites/offer.js';
import { isInvited } from '../invites/queries.js';

interface Dependencies {
  db: Database;
  clock: Clock;
  config: Config;
  urls: Urls;
  outbox: Outbox;
  tokens: Tokens;
  linkRequests: LinkRequests;
  newcomers: Newcomers;
  inviteAcceptance: InviteAcceptance;
}

interface Asking {
  email: string;
  returnTo: string | undefined;
  requester: Requester;
}

export function requireSignUpOn({ signUp }: Config): void {
  if (signUp.mode === 'closed') throw new PosternError('not_found');
}

/** The first half of a sign-up. A request is only stored, so its answer cannot depend on who has the address. */
export function createSignUpRequests(dependencies: Dependencies) {
  const { db, clock, config, urls, outbox, tokens, linkRequests, newcomers, inviteAcceptance } = dependencies;

  async function ask(asking: Asking): Promise<void> {
    requireSignUpOn(config);
    const email = newcomers.requireAllowedEmail(asking.email);
    await linkRequests.submit(
      { ...asking, kind: 'signUp' },
      signUpLimits(config, email, asking.requester.address),
    );
  }

  /** Whoever holds a shared invite has still to prove an address. The mode and the domains do not apply to them. */
  async function askByInvite(token: string, asking: Asking): Promise<void> {
    const { id } = await inviteAcceptance.inspect(token, asking.requester);
    const invite = await inviteAcceptance.findUsable(db, id);
    if (invite === undefined || !isShared(invite)) throw new PosternError('link_unknown');
    const limits = sharedInviteLimits(config, requireEmail(asking.email), invite);
    await linkRequests.submit({ ...asking, kind: 'signUp', inviteId: id }, limits);
  }

  async function mailLink(
    tx: Transaction,
    { email, returnTo, inviteId, requester }: LinkRequest,
  ): Promise<void> {
    const { linkMs: lifetimeMs } = config.signUp;
    const data = { email, returnTo, signUp: { accountId: randomUUID(), inviteId } };
    // With the address as its maker, the link can be found when that address gets or loses an account.
    const token = await tokens.issue(tx, { purpose: 'signUp', owner: null, data }, lifetimeMs, {
      kind: 'visitor',
      id: email,
    });
    const link = { url: urls.absolute(inviteId ? 'invite' : 'finishSignUp', { token }), lifetimeMs };
    await outbox.enqueue(
      tx,
      { kind: 'signUp', to: email, name: '', link },
      { ownerId: null, tokenHash: hashToken(token), isAskedFor: true, askedIn: requester.language?.tag },
    );
  }

  const fulfil: Fulfil = async (tx, request) => {
    const { email, returnTo } = request;
    const account = (await findTyped(tx, email))?.account;
    if (account?.email) {
      if (account.disabledAt !== null) return undefined;
      const kind = mustWait(config, account) ? 'signUpWaiting' : 'signUpKnown';
      const pageUrl = withQuery(urls.absolute('login'), { rd: returnTo });
      await outbox.enqueue(
        tx,
        { kind, to: account.email, name: account.name, pageUrl },
        { ownerId: account.id, isAskedFor: true },
      );
      return account;
    }
    if (await isInvited(tx, email, clock())) {
      await outbox.enqueue(
        tx,
        { kind: 'signUpInvited', to: email, name: '' },
        { ownerId: null, isAskedFor: true, askedIn: request.requester.language?.tag },
      );
    } else await mailLink(tx, request);
    return { label: email };
  };

  return { ask, askByInvite, fulfil };
}

export type SignUpRequests = ReturnType<typeof createSignUpRequests>;
