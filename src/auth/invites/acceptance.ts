import type { Clock } from '../../base/clock.js';
import type { Config } from '../../base/config/schema.js';
import { hasCode, PosternError } from '../../base/errors.js';
import { sharesGroup } from '../../base/group-names.js';
import type { Database, Queryable, Transaction } from '../../storage/database.js';
import type { Accounts, Draft } from '../core/accounts/accounts.js';
import type { Audit } from '../core/audit/audit.js';
import { allGroupNames } from '../core/groups/queries.js';
import type { Account } from '../core/people/account.js';
import { changeDirectory } from '../core/people/directory.js';
import { actorOf, type Browser, type Requester, visitor } from '../core/people/people.js';
import type { FinishSignIn, NewSession } from '../core/sessions/finish-sign-in.js';
import { makersCouldStillMake } from '../core/tokens/makers.js';
import type { Challenge } from '../methods/passkey/ceremonies.js';
import type { Choice, FirstCredentials, Names } from './first-credential.js';
import type { Invite } from './invite-service.js';
import { inviteServiceOn } from './invites.js';
import { isShared } from './offer.js';
import { findOpenInvites, reachOf, takeUse } from './queries.js';

interface Dependencies {
  db: Database;
  clock: Clock;
  config: Config;
  audit: Audit;
  accounts: Accounts;
  firstCredentials: FirstCredentials;
  finishSignIn: FinishSignIn;
}

/** The account of a personal invite takes the invite's id. A shared invite is accepted through sign-up. */
export function createInviteAcceptance(dependencies: Dependencies) {
  const { db, clock, audit, accounts, firstCredentials, finishSignIn } = dependencies;

  /** What the invite's groups grant is judged against `reach` when the account is made. */
  async function requireUsable(from: Queryable, token: string): Promise<Invite> {
    const invite = await inviteServiceOn(from, dependencies).validate(token);
    if (!(await makersCouldStillMake(from, invite.tokenHash, [], clock())))
      throw new PosternError('link_expired');
    return invite;
  }

  /** The invite, unless it has been used up, withdrawn or outlived. */
  async function findUsable(from: Queryable, id: string) {
    const [invite] = await findOpenInvites(from, { id });
    if (invite === undefined || invite.expiresAt <= clock()) return undefined;
    return (await makersCouldStillMake(from, invite.tokenHash, [], clock())) ? invite : undefined;
  }

  async function inspect(token: string, requester: Requester): Promise<Invite> {
    try {
      return await requireUsable(db, token);
    } catch (error) {
      if (hasCode(error, 'link_unknown', 'link_used', 'link_expired')) {
        await audit.recordRepeatable({
          event: 'link.refused',
          actor: visitor(requester),
          detail: { link: 'invite', reason: error.code },
        });
      }
      throw error;
    }
  }

  async function requirePersonal(token: string, requester: Requester): Promise<Invite> {
    const invite = await inspect(token, requester);
    if (isShared(invite)) throw new PosternError('link_unknown');
    return invite;
  }

  /** Takes one of the invite's uses and makes the account. Call it with the directory locked. */
  async function admit(
    tx: Transaction,
    invite: Invite,
    draft: Draft,
    requester: Requester,
  ): Promise<Account> {
    if (!(await takeUse(tx, invite, clock()))) throw new PosternError('link_used');
    // A group that was removed after the invite was made must not be created again, least of all without its rules.
    const existing = await allGroupNames(tx);
    const groups = invite.groups.filter((group) => sharesGroup([group], existing));
    const account = await accounts
      .store(tx, { ...draft, groups }, visitor(requester))
      .catch((error: unknown) => {
        throw hasCode(error, 'username_taken', 'email_taken') ? new PosternError('invite_overtaken') : error;
      });
    // The invite's groups may have gained permissions that the API key which made it could never have granted.
    const reach = await reachOf(tx, invite.id);
    if (reach && account.permissions.some((permission) => !reach.includes(permission)))
      throw new PosternError('invite_outdated');
    await audit.record(tx, {
      event: 'invite.accepted',
      actor: actorOf(account, requester),
      subject: account,
      detail: { by: invite.createdBy, invite: isShared(invite) ? invite.id : undefined },
    });
    return account;
  }

  async function beginPasskey(token: string, names: Names, browser: Browser): Promise<Challenge> {
    return firstCredentials.beginPasskey(await requirePersonal(token, browser.requester), names, browser);
  }

  /** Everything that can be refused is judged first. Then the invite is spent and the account made, together. */
  async function accept(token: string, choice: Choice, browser: Browser): Promise<NewSession> {
    const invite = await requirePersonal(token, browser.requester);
    const { draft, reserve, attach, secondFactor } = await firstCredentials.prepare(invite, choice, browser);
    return changeDirectory(db, async (tx) => {
      const usable = await requireUsable(tx, token);
      await reserve(tx);
      const account = await admit(tx, usable, draft, browser.requester);
      await attach(tx, account);
      return finishSignIn(tx, { person: account, method: 'invite', secondFactor, browser });
    });
  }

  return { inspect, findUsable, admit, beginPasskey, accept };
}

export type InviteAcceptance = ReturnType<typeof createInviteAcceptance>;
