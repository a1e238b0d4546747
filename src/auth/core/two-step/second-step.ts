import type { Config } from '../../../base/config/schema.js';
import { hasCode, PosternError } from '../../../base/errors.js';
import { hashToken } from '../../../base/secrets.js';
import type { Database, Transaction } from '../../../storage/database.js';
import type { Audit } from '../audit/audit.js';
import type { Account } from '../people/account.js';
import { lockDirectory } from '../people/directory.js';
import { findPerson, lockActivePerson } from '../people/find-person.js';
import { type Browser, visitor } from '../people/people.js';
import type { SignInMethod } from '../people/principal.js';
import { type TwoStepStatus, twoStepStatus } from '../people/two-step-policy.js';
import type { FinishSignIn, HalfFinished, NewSession, SecondFactor } from '../sessions/finish-sign-in.js';
import { areOnePerson } from '../sessions/several.js';
import type { Limits } from '../throttle/limits.js';
import type { Throttle } from '../throttle/throttle.js';
import type { Flow, FlowRef, Flows } from '../tokens/flows.js';
import type { TotpDraft, TwoStep } from './enrolment.js';
import { looksLikeRecoveryCode, spendRecoveryCode } from './recovery-codes.js';
import type { Seeds } from './seeds.js';

/** What a method does with `proved` once its sign-in has passed the second step. It is called with the directory locked. */
export type AfterSecondStep = (tx: Transaction, account: Account, proved: string) => Promise<unknown>;

interface Dependencies {
  db: Database;
  config: Config;
  audit: Audit;
  flows: Flows;
  limits: Limits;
  throttle: Throttle;
  seeds: Seeds;
  twoStep: TwoStep;
  finishSignIn: FinishSignIn;
  afterSecondStep: Partial<Record<SignInMethod, AfterSecondStep>>;
}

export interface Completed {
  session: NewSession;
  /** Present when the second step was a required enrolment. */
  recoveryCodes?: string[];
}

/** A sign-in that has passed its first step. Until it passes this one there is no session, only a token for this page. */
export function createSecondStep({
  db,
  config,
  audit,
  flows,
  limits,
  throttle,
  seeds,
  twoStep,
  finishSignIn,
  afterSecondStep,
}: Dependencies) {
  const refOf = (token: string, browser: Browser): FlowRef => ({ purpose: 'secondStep', token, browser });

  async function requireWaiting(ref: FlowRef, from?: Transaction) {
    const flow: Flow<HalfFinished> | undefined = await flows.peek(ref, from);
    if (!flow?.owner) throw new PosternError('second_step_expired');
    return { owner: flow.owner, state: flow.state };
  }

  async function withAccount<Result>(
    ref: FlowRef,
    work: (tx: Transaction, account: Account, state: HalfFinished) => Promise<Result>,
  ): Promise<Result> {
    const { owner, state } = await requireWaiting(ref);
    return db.transaction(async (tx) => {
      if (state.proved) await lockDirectory(tx);
      const account = await lockActivePerson(tx, owner);
      if (account?.kind !== 'account') throw new PosternError('second_step_expired');
      // Read again under the lock: a reset may have withdrawn it meanwhile.
      return work(tx, account, (await requireWaiting(ref, tx)).state);
    });
  }

  /** Who is signing in, and a seed to enrol with if they need a second factor and have none. */
  function inspect(
    token: string,
    browser: Browser,
  ): Promise<{ account: Account; draft: TotpDraft | undefined }> {
    return withAccount(refOf(token, browser), async (tx, account) => {
      const { isEnrolled } = await twoStepStatus(tx, config, account);
      return { account, draft: isEnrolled ? undefined : await twoStep.draft(tx, account, hashToken(token)) };
    });
  }

  const status = (token: string, browser: Browser): Promise<TwoStepStatus> =>
    withAccount(refOf(token, browser), (tx, account) => twoStepStatus(tx, config, account));

  async function finish(
    tx: Transaction,
    account: Account,
    state: HalfFinished,
    browser: Browser,
    secondFactor: SecondFactor,
  ): Promise<NewSession> {
    if (state.proved) await afterSecondStep[state.method]?.(tx, account, state.proved);
    return finishSignIn(tx, { ...state, person: account, browser, secondFactor });
  }

  function check(ref: FlowRef, code: string): Promise<Completed> {
    return withAccount(ref, async (tx, account, state) => {
      const { isEnrolled } = await twoStepStatus(tx, config, account);
      const isAppCode = await seeds.spendCode(tx, account.id, code, isEnrolled ? null : hashToken(ref.token));
      if (!isAppCode && !(await spendRecoveryCode(tx, account.id, code)))
        throw new PosternError('code_wrong', { field: 'code' });

      await flows.take(ref, tx);
      await throttle.clear(tx, limits.codesPerAccount(account.id));
      const recoveryCodes = isEnrolled
        ? undefined
        : await twoStep.finishEnrolling(tx, account, ref.browser.requester);
      const secondFactor = isAppCode ? 'totp' : 'recoveryCode';
      return { recoveryCodes, session: await finish(tx, account, state, ref.browser, secondFactor) };
    });
  }

  /** Who is waiting at this step, and how they passed the first. */
  const waiting = (token: string, browser: Browser) => requireWaiting(refOf(token, browser));

  /** For a key in place of the code. `spend` runs with the account locked, and throws if the key will not do. */
  function completeByKey(
    token: string,
    browser: Browser,
    spend: (tx: Transaction) => Promise<void>,
  ): Promise<NewSession> {
    const ref = refOf(token, browser);
    return withAccount(ref, async (tx, account, state) => {
      await spend(tx);
      await flows.take(ref, tx);
      return finish(tx, account, state, browser, 'securityKey');
    });
  }

  /** Attempts are counted per account, before the code is checked, so signing in afresh gives no more attempts. */
  async function complete(token: string, code: string, browser: Browser): Promise<Completed> {
    const ref = refOf(token, browser);
    const { owner, state } = await requireWaiting(ref);
    if (code.trim() === '') throw new PosternError('field_required', { field: 'code' });
    try {
      // Recovery codes cannot be guessed, so each sign-in has its own count: someone else's tries do not shut the owner out.
      await throttle.take(limits.codesPerAccount(looksLikeRecoveryCode(code) ? hashToken(token) : owner.id));
      return await check(ref, code);
    } catch (error) {
      if (hasCode(error, 'code_wrong', 'rate_limited')) {
        await audit.recordRepeatable({
          event: error.code === 'code_wrong' ? 'sign_in.failed' : 'sign_in.throttled',
          actor: visitor(browser.requester),
          subject: await findPerson(db, owner),
          detail: { method: state.method, reason: error.code },
        });
      }
      throw error;
    }
  }

  /** The token that counts, of those in a browser's cookies. It is empty if none does. */
  async function choose(tokens: string[], browser: Browser): Promise<string> {
    if (tokens.length < 2) return tokens[0] ?? '';
    const owners = await Promise.all(
      tokens.map(async (token) => (await flows.peek(refOf(token, browser)))?.owner ?? null),
    );
    const chosen = tokens.findLast((_token, at) => owners[at]);
    return chosen && areOnePerson(owners.filter((owner) => owner !== null)) ? chosen : '';
  }

  return { choose, inspect, status, waiting, complete, completeByKey };
}

export type SecondStep = ReturnType<typeof createSecondStep>;
