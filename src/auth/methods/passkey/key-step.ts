import type { Clock } from '../../../base/clock.js';
import type { Config } from '../../../base/config/schema.js';
import { hasCode, PosternError } from '../../../base/errors.js';
import type { Database, Queryable } from '../../../storage/database.js';
import type { Audit } from '../../core/audit/audit.js';
import { findPerson } from '../../core/people/find-person.js';
import { type Browser, type PersonRef, visitor } from '../../core/people/people.js';
import type { SignInMethod } from '../../core/people/principal.js';
import { twoStepStatus } from '../../core/people/two-step-policy.js';
import type { NewSession } from '../../core/sessions/finish-sign-in.js';
import type { SecondStep } from '../../core/two-step/second-step.js';
import { type Ceremonies, type Challenge, type PasskeyAnswer, rpIdOf } from './ceremonies.js';
import { credentialsOf, type Passkey, updatePasskey } from './queries.js';
import { arePasskeysOn, areSecurityKeysOn, requireSecurityKeysOn } from './switch.js';
import { isCounterSound } from './webauthn.js';

interface Dependencies {
  db: Database;
  clock: Clock;
  config: Config;
  audit: Audit;
  ceremonies: Ceremonies;
  secondStep: SecondStep;
}

/** The second step by a security key or a passkey. Each function needs the token of a sign-in that passed its first. */
export function createKeyStep({ db, clock, config, audit, ceremonies, secondStep }: Dependencies) {
  /**
   * After a passkey there are none: two credentials may be on one device, which is one factor. A passkey counts only
   * if it could sign in without a code, since any other may have been added with nothing but the password.
   */
  async function usableKeys(from: Queryable, owner: PersonRef, firstStep: SignInMethod): Promise<Passkey[]> {
    if (!areSecurityKeysOn(config) || firstStep === 'passkey') return [];
    // No key excuses anyone from a required enrolment.
    if (!(await twoStepStatus(from, config, { id: owner.id, permissions: [] })).isEnrolled) return [];
    return (await credentialsOf(from, owner)).filter(
      ({ kind, rpId, isVerifying }) =>
        rpId === rpIdOf(config) && (kind === 'securityKey' || (isVerifying && arePasskeysOn(config))),
    );
  }

  async function keysFor(token: string, browser: Browser): Promise<Passkey[]> {
    const { owner, state } = await secondStep.waiting(token, browser);
    return usableKeys(db, owner, state.method);
  }

  async function begin(token: string, browser: Browser): Promise<Challenge> {
    requireSecurityKeysOn(config);
    const keys = await keysFor(token, browser);
    if (keys.length === 0) throw new PosternError('security_key_not_found');
    const hasPasskey = keys.some(({ kind }) => kind === 'passkey');
    return ceremonies.beginAmong(
      keys.map(({ credential }) => credential),
      hasPasskey,
      browser,
    );
  }

  /** A signature cannot be guessed, so wrong codes do not hold this up. Each try costs a challenge, and those are limited. */
  async function complete(token: string, answer: PasskeyAnswer): Promise<NewSession> {
    requireSecurityKeysOn(config);
    const { browser } = answer;
    const {
      owner,
      state: { method },
    } = await secondStep.waiting(token, browser);

    async function requireKey(from: Queryable, isIt: (key: Passkey) => boolean): Promise<Passkey> {
      const found = (await usableKeys(from, owner, method)).find(isIt);
      if (found === undefined) throw new PosternError('passkey_unknown');
      return found;
    }

    let name: string | undefined;
    try {
      const { state, response } = await ceremonies.takeSignIn(answer);
      const key = await requireKey(
        db,
        ({ credential }) => credential.id === (response as { id?: unknown } | null)?.id,
      );
      name = key.name;
      const proof = await ceremonies.verifySignIn({ state, response, credential: key.credential });
      if (key.kind === 'passkey' && !proof.userVerified) throw new PosternError('passkey_refused');
      return await secondStep.completeByKey(token, browser, async (tx) => {
        // It may have been removed, or used by a copy, while the signature was being checked.
        const { credential } = await requireKey(tx, ({ id }) => id === key.id);
        if (!isCounterSound(credential.counter, proof.counter)) throw new PosternError('passkey_counter');
        await updatePasskey(tx, key.id, { counter: proof.counter, last_used_at: clock() });
      });
    } catch (error) {
      if (!hasCode(error, 'passkey_expired', 'passkey_unknown', 'passkey_refused', 'passkey_counter'))
        throw error;
      await audit.recordRepeatable({
        event: 'sign_in.failed',
        actor: visitor(browser.requester),
        subject: await findPerson(db, owner),
        detail: { method, factor: 'securityKey', reason: error.code, passkey: name },
      });
      throw error.code === 'passkey_expired'
        ? error
        : new PosternError('security_key_refused', { cause: error });
    }
  }

  return {
    isOffered: async (token: string, browser: Browser): Promise<boolean> =>
      areSecurityKeysOn(config) && (await keysFor(token, browser)).length > 0,
    begin,
    complete,
  };
}

export type KeyStep = ReturnType<typeof createKeyStep>;
