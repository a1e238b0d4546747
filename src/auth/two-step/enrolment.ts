import type { Config } from '../../base/config/schema.js';
import { PosternError } from '../../base/errors.js';
import type { Outbox } from '../../mail/outbox.js';
import type { Database, Transaction } from '../../storage/database.js';
import type { Account } from '../accounts/account.js';
import { requireAccount } from '../accounts/queries.js';
import { requireReach } from '../api-keys/reach.js';
import type { Audit } from '../audit/audit.js';
import { type Actor, actorOf, type Client, labelOf } from '../people.js';
import type { AccountPrincipal, Authenticated } from '../principal.js';
import { requireLiveSession, type SessionStore } from '../sessions/store.js';
import type { Limits } from '../throttle/limits.js';
import type { Throttle } from '../throttle/throttle.js';
import type { Tokens } from '../tokens/tokens.js';
import { type TwoStepStatus, twoStepStatus } from './policy.js';
import { countRecoveryCodes, deleteRecoveryCodes, replaceRecoveryCodes } from './recovery-codes.js';
import type { Seeds } from './seeds.js';
import { enrolmentUri } from './totp.js';

/** A seed that is not in force until a code from it has been entered. */
export interface TotpDraft {
  seed: string;
  uri: string;
}

export interface TwoStepSummary extends TwoStepStatus {
  recoveryCodesLeft: number;
}

type SignedIn = Authenticated<AccountPrincipal>;

interface Dependencies {
  db: Database;
  config: Config;
  audit: Audit;
  outbox: Outbox;
  tokens: Tokens;
  limits: Limits;
  throttle: Throttle;
  seeds: Seeds;
  sessionStore: SessionStore;
}

/** Turning two-step sign-in on and off. */
export function createTwoStep({
  db,
  config,
  audit,
  outbox,
  tokens,
  limits,
  throttle,
  seeds,
  sessionStore,
}: Dependencies) {
  async function tell(
    tx: Transaction,
    { email, name }: Account,
    kind: 'twoStepOn' | 'twoStepOff',
  ): Promise<void> {
    if (email) await outbox.enqueue(tx, { kind, to: email, name });
  }

  async function draft(tx: Transaction, account: Account, draftFor: string): Promise<TotpDraft> {
    const seed = await seeds.draft(tx, account.id, draftFor);
    return { seed, uri: enrolmentUri(seed, config.brand.name, labelOf(account)) };
  }

  /** After a draft was confirmed: whoever got in with one factor is out. Returns the recovery codes. */
  async function putInForce(
    tx: Transaction,
    account: Account,
    client: Client,
    keepSessionId?: string,
  ): Promise<string[]> {
    await sessionStore.end(tx, { owner: account, exceptId: keepSessionId });
    await tokens.revoke(tx, account, ['secondStep', 'confirmEmail']);
    await audit.record(tx, { event: 'two_step.enrolled', actor: actorOf(account, client), subject: account });
    await tell(tx, account, 'twoStepOn');
    return replaceRecoveryCodes(tx, account.id);
  }

  function asOwner<Result>(
    { principal, session }: SignedIn,
    work: (tx: Transaction, account: Account) => Promise<Result>,
  ): Promise<Result> {
    return db.transaction(async (tx) => {
      const account = await requireAccount(tx, principal.id);
      await requireLiveSession(sessionStore, tx, session.id);
      return work(tx, account);
    });
  }

  function enrol(signedIn: SignedIn, code: string, client: Client): Promise<string[]> {
    const sessionId = signedIn.session.id;
    return asOwner(signedIn, async (tx, account) => {
      if (!(await seeds.spendCode(tx, account.id, code, sessionId)))
        throw new PosternError('code_wrong', { field: 'code' });
      await sessionStore.amend(tx, sessionId, { is_two_step: 1, second_factor: 'totp' });
      return putInForce(tx, account, client, sessionId);
    });
  }

  function renewRecoveryCodes(signedIn: SignedIn, client: Client): Promise<string[]> {
    return asOwner(signedIn, async (tx, account) => {
      if (!(await twoStepStatus(tx, config, account)).isEnrolled)
        throw new PosternError('two_step_not_enrolled');
      await audit.record(tx, {
        event: 'two_step.codes_renewed',
        actor: actorOf(account, client),
        subject: account,
      });
      return replaceRecoveryCodes(tx, account.id);
    });
  }

  async function remove(tx: Transaction, account: Account, actor: Actor): Promise<void> {
    if (!(await twoStepStatus(tx, config, account)).isEnrolled)
      throw new PosternError('two_step_not_enrolled');
    await seeds.remove(tx, account.id);
    await deleteRecoveryCodes(tx, account.id);
    // A sign-in that was waiting for a code must not turn into an offer to enrol.
    await tokens.revoke(tx, account, ['secondStep']);
    await throttle.clear(tx, limits.codesPerAccount(account.id));
    await audit.record(tx, { event: 'two_step.removed', actor, subject: account });
    await tell(tx, account, 'twoStepOff');
  }

  function turnOff(signedIn: SignedIn, client: Client): Promise<void> {
    return asOwner(signedIn, async (tx, account) => {
      if ((await twoStepStatus(tx, config, account)).isRequired) throw new PosternError('two_step_required');
      await remove(tx, account, actorOf(account, client));
    });
  }

  /** For a lost phone, on which sessions may be open too. */
  function reset(accountId: string, actor: Actor): Promise<void> {
    return db.transaction(async (tx) => {
      const account = await requireAccount(tx, accountId);
      requireReach(actor, account.permissions);
      await remove(tx, account, actor);
      await sessionStore.end(tx, { owner: account });
    });
  }

  return {
    draft,
    putInForce,
    beginEnrolling: (signedIn: SignedIn): Promise<TotpDraft> =>
      asOwner(signedIn, (tx, account) => draft(tx, account, signedIn.session.id)),
    enrol,
    renewRecoveryCodes,
    turnOff,
    reset,
    summarise: async (account: Pick<Account, 'id' | 'permissions'>): Promise<TwoStepSummary> => ({
      ...(await twoStepStatus(db, config, account)),
      recoveryCodesLeft: await countRecoveryCodes(db, account.id),
    }),
  };
}

export type TwoStep = ReturnType<typeof createTwoStep>;
