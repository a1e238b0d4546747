import { randomUUID } from 'node:crypto';
import type { Clock } from '../../base/clock.js';
import type { Config } from '../../base/config/schema.js';
import { PosternError } from '../../base/errors.js';
import type { Emitter } from '../../base/events.js';
import { hashToken, randomToken } from '../../base/secrets.js';
import type { Transaction } from '../../storage/database.js';
import type { Audit } from '../audit/audit.js';
import type { PosternEvents } from '../events.js';
import { lockActivePerson, noteSignIn } from '../find-person.js';
import { actorOf, type Browser, ownerColumn, type PersonRef } from '../people.js';
import type { SignInMethod } from '../principal.js';
import { rememberBrowser } from '../throttle/known-browsers.js';

export interface SignIn {
  person: PersonRef;
  method: SignInMethod;
  browser: Browser;
  remember?: boolean;
  returnTo?: string | undefined;
}

export interface NewSession {
  kind: PersonRef['kind'];
  /** For the cookie. This is the only time that it exists outside the browser. */
  token: string;
  returnTo: string | undefined;
}

export type FinishSignIn = (tx: Transaction, signIn: SignIn) => Promise<NewSession>;

interface Dependencies {
  clock: Clock;
  config: Config;
  audit: Audit;
  events: Emitter<PosternEvents>;
}

/** The only place where a session is made. Every method proves who someone is, then calls this. */
export function createFinishSignIn({ clock, config, audit, events }: Dependencies): FinishSignIn {
  const { idleMs, rememberIdleMs, absoluteMs, maxPerPerson } = config.sessions;

  /** Leaves room for one more session, by ending the least recently used. */
  async function makeRoom(tx: Transaction, person: PersonRef, now: number): Promise<void> {
    const kept = tx.sql
      .selectFrom('sessions')
      .select('id')
      .where(ownerColumn(person), '=', person.id)
      .where('expires_at', '>', now)
      .orderBy('last_active_at', 'desc')
      .limit(maxPerPerson - 1);
    await tx.sql
      .deleteFrom('sessions')
      .where(ownerColumn(person), '=', person.id)
      .where('id', 'not in', kept)
      .execute();
  }

  return async (tx, { person: ref, method, browser, remember = false, returnTo }) => {
    const person = await lockActivePerson(tx, ref);
    if (person === undefined) throw new PosternError('wrong_credentials');
    const now = clock();

    const earlierToken = browser.sessionTokens[person.kind];
    if (earlierToken)
      await tx.sql.deleteFrom('sessions').where('token_hash', '=', hashToken(earlierToken)).execute();
    await makeRoom(tx, person, now);

    const id = randomUUID();
    const token = randomToken();
    const sessionIdleMs = remember ? rememberIdleMs : idleMs;
    await tx.sql
      .insertInto('sessions')
      .values({
        id,
        token_hash: hashToken(token),
        [ownerColumn(person)]: person.id,
        method,
        client_address: browser.client.address,
        user_agent: browser.client.userAgent,
        created_at: now,
        last_active_at: now,
        idle_ms: sessionIdleMs,
        expires_at: now + Math.min(sessionIdleMs, absoluteMs),
        absolute_expires_at: now + absoluteMs,
      })
      .execute();

    await noteSignIn(tx, person, now);
    if (person.kind === 'account') await rememberBrowser(tx, person.id, hashToken(browser.token), now);
    const actor = actorOf(person, browser.client);
    await audit.record(tx, { event: 'sign_in.succeeded', actor, subject: person, detail: { method } });
    tx.afterCommit(() => events.emit('signedIn', { person: { ...person, lastSignInAt: now }, method }));
    return { kind: person.kind, token, returnTo };
  };
}
