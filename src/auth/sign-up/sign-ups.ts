import type { Clock } from '../../base/clock.js';
import type { Config } from '../../base/config/schema.js';
import { hasCode, PosternError } from '../../base/errors.js';
import { hashToken } from '../../base/secrets.js';
import type { Database, Queryable, Transaction } from '../../storage/database.js';
import type { Draft } from '../core/accounts/accounts.js';
import type { Newcomers } from '../core/accounts/newcomers.js';
import type { Account } from '../core/people/account.js';
import { mustWait } from '../core/people/approval.js';
import { lockDirectory } from '../core/people/directory.js';
import type { Browser, Requester } from '../core/people/people.js';
import type { FinishSignIn, NewSession } from '../core/sessions/finish-sign-in.js';
import { expireMadeBy } from '../core/tokens/makers.js';
import type { Presented, Tokens } from '../core/tokens/tokens.js';
import type { InviteAcceptance } from '../invites/acceptance.js';
import type { Choice, FirstCredentials, Names, Prospect } from '../invites/first-credential.js';
import type { Invite } from '../invites/invite-service.js';
import type { Challenge } from '../methods/passkey/ceremonies.js';
import { requireSignUpOn } from './requests.js';

interface Dependencies {
  db: Database;
  clock: Clock;
  config: Config;
  tokens: Tokens;
  newcomers: Newcomers;
  firstCredentials: FirstCredentials;
  inviteAcceptance: InviteAcceptance;
  finishSignIn: FinishSignIn;
}

/** Someone who holds the link that was mailed to `email`. */
export interface Applicant extends Prospect {
  email: string;
  inviteId: string | undefined;
  returnTo: string | undefined;
}

/** An account that has been made, and gets no session until it is approved. */
export interface Waiting {
  kind: 'waiting';
  returnTo: string | undefined;
}

const presented = (token: string, requester: Requester): Presented => ({
  token,
  requester,
  purposes: ['signUp'],
});

/** The second half of a sign-up. The account and its first credential are made only here, as the link is spent. */
export function createSignUps(dependencies: Dependencies) {
  const { db, clock, config, tokens, newcomers, firstCredentials, inviteAcceptance, finishSignIn } =
    dependencies;

  /** Usable or not. A shared invite mails such a link to the page of invites. */
  async function isSignUpLink(token: string): Promise<boolean> {
    const row = await db.sql
      .selectFrom('tokens')
      .select('purpose')
      .where('hash', '=', hashToken(token))
      .executeTakeFirst();
    return row?.purpose === 'signUp';
  }

  async function requireInvite(from: Queryable, id: string): Promise<Invite> {
    const invite = await inviteAcceptance.findUsable(from, id);
    if (invite === undefined) throw new PosternError('invite_closed');
    return invite;
  }

  async function inspect(token: string, requester: Requester): Promise<Applicant> {
    const { email, returnTo, signUp } = (await tokens.inspect(presented(token, requester))).data;
    if (email === undefined || signUp === undefined) throw new PosternError('link_unknown');
    const { accountId: id, inviteId } = signUp;
    if (inviteId === undefined) requireSignUpOn(config);
    else await requireInvite(db, inviteId);
    return { id, username: '', email, inviteId, returnTo };
  }

  async function beginPasskey(token: string, names: Names, browser: Browser): Promise<Challenge> {
    return firstCredentials.beginPasskey(await inspect(token, browser.requester), names, browser);
  }

  async function admit(
    tx: Transaction,
    { email, inviteId }: Applicant,
    draft: Draft,
    requester: Requester,
  ): Promise<Account> {
    if (inviteId !== undefined)
      return inviteAcceptance.admit(tx, await requireInvite(tx, inviteId), draft, requester);
    return newcomers.admit(tx, { ...draft, email, source: 'sign-up', requester }).catch((error: unknown) => {
      // The form has no field for the address, so these need pages of their own.
      if (hasCode(error, 'email_taken')) throw new PosternError('already_signed_up');
      throw hasCode(error, 'domain_not_allowed')
        ? new PosternError(error.code, { values: error.values })
        : error;
    });
  }

  async function accept(token: string, choice: Choice, browser: Browser): Promise<NewSession | Waiting> {
    const { requester } = browser;
    const applicant = await inspect(token, requester);
    const { email, inviteId, returnTo } = applicant;
    const { draft, reserve, attach, secondFactor } = await firstCredentials.prepare(
      applicant,
      choice,
      browser,
    );
    return tokens.redeem<NewSession | Waiting>(
      presented(token, requester),
      async (tx) => {
        await reserve(tx);
        const account = await admit(tx, applicant, draft, requester);
        await attach(tx, account);
        await expireMadeBy(tx, email, clock());
        if (mustWait(config, account)) return { kind: 'waiting', returnTo };
        const method = inviteId === undefined ? 'signUp' : 'invite';
        return finishSignIn(tx, { person: account, method, secondFactor, browser, returnTo });
      },
      lockDirectory,
    );
  }

  return { isSignUpLink, inspect, beginPasskey, accept };
}

export type SignUps = ReturnType<typeof createSignUps>;
