import { randomUUID } from 'node:crypto';
import type { Clock } from '../../../base/clock.js';
import type { Config } from '../../../base/config/schema.js';
import { PosternError } from '../../../base/errors.js';
import type { Emitter } from '../../../base/events.js';
import { hashToken, randomToken } from '../../../base/secrets.js';
import type { Transaction } from '../../../storage/database.js';
import type { Audit } from '../audit/audit.js';
import { mustWait } from '../people/approval.js';
import type { PosternEvents } from '../people/events.js';
import { lockActivePerson, noteSignIn } from '../people/find-person.js';
import { noteLanguage } from '../people/language.js';
import { actorOf, type Browser, ownerColumn, type PersonRef } from '../people/people.js';
import type { SignInMethod } from '../people/principal.js';
import { isSecondStepDue, twoStepStatus } from '../people/two-step-policy.js';
import type { Flows } from '../tokens/flows.js';
import { rememberBrowser } from './known-browsers.js';
import type { NewBrowsers } from './new-browsers.js';
import type { EndedSession, SessionStore } from './store.js';

/** A code, a key at the second step, or the name of a method that has checked two factors by itself. */
export type SecondFactor = 'totp' | 'recoveryCode' | 'securityKey' | SignInMethod;

export interface SignIn {
  person: PersonRef;
  method: SignInMethod;
  /** What the sign-in method proved, if the method has more to do with it after the second step. */
  proved?: string | undefined;
  browser: Browser;
  secondFactor?: SecondFactor | undefined;
  remember?: boolean;
  returnTo?: string | undefined;
}

/** What is kept of a sign-in while it waits for its second step. */
export type HalfFinished = Pick<SignIn, 'method' | 'proved' | 'remember' | 'returnTo'>;

export interface NewSession {
  /** `pending` is no session yet: its token opens the page of the second step, and nothing else. */
  kind: PersonRef['kind'] | 'pending';
  /** The token for the cookie. This is the only time that it exists outside the browser. */
  token: string;
  returnTo: string | undefined;
}

export type FinishSignIn = (tx: Transaction, signIn: SignIn) => Promise<NewSession>;

interface Dependencies {
  clock: Clock;
  config: Config;
  audit: Audit;
  flows: Flows;
  events: Emitter<PosternEvents>;
  sessionStore: SessionStore;
  newBrowsers: Pick<NewBrowsers, 'announce'>;
}

/** The only place where a session is made. Every method proves who someone is, then calls this. */
export function createFinishSignIn({
  clock,
  config,
  audit,
  flows,
  events,
  sessionStore,
  newBrowsers,
}: Dependencies): FinishSignIn {
  const { idleMs, rememberIdleMs, absoluteMs, maxPerPerson } = config.sessions;

  /**
   * A new session inherits only from a live session of the same person. What an expired session granted stays
   * ended.
   */
  async function endEarlier(tx: Transaction, token: string, next: EndedSession, now: number): Promise<void> {
    const tokenHash = hashToken(token);
    const rows = await sessionStore.rowsOf(tx, next.owner);
    const isLive = rows.some((row) => row.token_hash === tokenHash && row.expires_at > now);
    await sessionStore.end(tx, { tokenHash, ...(isLive && { successor: next }) });
  }

  /** Leaves room for one more session, by ending the least recently used. */
  async function makeRoom(tx: Transaction, person: PersonRef, now: number): Promise<void> {
    const surplus = (await sessionStore.rowsOf(tx, person))
      .filter((row) => row.expires_at > now)
      .sort((a, b) => b.last_active_at - a.last_active_at)
      .slice(maxPerPerson - 1);
    for (const { id } of surplus) await sessionStore.end(tx, { id });
  }

  return async (tx, { person: ref, method, proved, secondFactor, browser, remember = false, returnTo }) => {
    const person = await lockActivePerson(tx, ref);
    if (person === undefined) throw new PosternError('wrong_credentials');
    if (person.kind === 'account' && mustWait(config, person)) throw new PosternError('approval_pending');
    const actor = actorOf(person, browser.requester);

    if (
      person.kind === 'account' &&
      isSecondStepDue(await twoStepStatus(tx, config, person), secondFactor !== undefined)
    ) {
      const state: HalfFinished = { method, proved, remember, returnTo };
      const token = await flows.begin(
        tx,
        { purpose: 'secondStep', browser, owner: person, state },
        config.twoStep.pendingMs,
      );
      await audit.record(tx, { event: 'sign_in.pending', actor, subject: person, detail: { method } });
      return { kind: 'pending', token, returnTo };
    }

    const now = clock();
    const id = randomUUID();
    const earlierTokens = browser.sessionTokens[person.kind] ?? [];
    for (const earlier of earlierTokens) await endEarlier(tx, earlier, { id, owner: person }, now);
    await makeRoom(tx, person, now);

    const token = randomToken();
    const sessionIdleMs = remember ? rememberIdleMs : idleMs;
    await sessionStore.add(tx, {
      id,
      token_hash: hashToken(token),
      account_id: null,
      participant_id: null,
      [ownerColumn(person)]: person.id,
      method,
      is_two_step: Number(secondFactor !== undefined),
      second_factor: secondFactor ?? null,
      client_address: browser.requester.address,
      user_agent: browser.requester.userAgent,
      created_at: now,
      last_active_at: now,
      idle_ms: sessionIdleMs,
      expires_at: now + Math.min(sessionIdleMs, absoluteMs),
      absolute_expires_at: now + absoluteMs,
    });

    await noteSignIn(tx, person, now);
    if (person.kind === 'account') {
      await newBrowsers.announce(tx, person, id, browser);
      await rememberBrowser(tx, person.id, hashToken(browser.token), now);
    }
    // After the mail about a new browser, which must not be in an intruder's language.
    await noteLanguage(tx, person, browser.requester);
    await audit.record(tx, {
      event: 'sign_in.succeeded',
      actor,
      subject: person,
      detail: { method, factor: secondFactor },
    });
    tx.afterCommit(() => events.emit('signedIn', { person: { ...person, lastSignInAt: now }, method }));
    return { kind: person.kind, token, returnTo };
  };
}
