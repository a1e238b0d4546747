import { type Clock, DAY_MS } from '../../../base/clock.js';
import type { Config } from '../../../base/config/schema.js';
import { describeDevice } from '../../../base/device.js';
import { PosternError } from '../../../base/errors.js';
import { hashToken } from '../../../base/secrets.js';
import type { Urls } from '../../../base/urls.js';
import type { Wording } from '../../../base/wording.js';
import type { Outbox } from '../../../mail/outbox.js';
import type { Database, Transaction } from '../../../storage/database.js';
import type { Audit } from '../audit/audit.js';
import type { EndAccess } from '../ending/end-access.js';
import type { Account } from '../people/account.js';
import { lockActivePerson } from '../people/find-person.js';
import { type Browser, hashesOf, type Requester, visitor } from '../people/people.js';
import { spendToken } from '../tokens/queries.js';
import type { Tokens } from '../tokens/tokens.js';
import { forgetBrowser, knownBrowsersOf } from './known-browsers.js';
import type { SessionStore } from './store.js';

// The link in the mail needs no sign-in, and outlives a change of password: an intruder may have made that change.

/** Under the account page. */
export const END_SESSION_PATH = '/end-session';
const LIFETIME_MS = 7 * DAY_MS;
/** The browser chooses its own name, and must not get a sentence or a link into our mail. */
const PLAIN_NAME = /^[\p{L}\p{M}\p{N} _-]{1,50}$/u;

interface Dependencies {
  db: Database;
  clock: Clock;
  config: Config;
  urls: Urls;
  wording: Wording;
  audit: Audit;
  tokens: Tokens;
  outbox: Outbox;
  endAccess: EndAccess;
  sessionStore: SessionStore;
}

/** Tells an account's owner of a sign-in from a new browser, and ends that session for them. */
export function createNewBrowsers(dependencies: Dependencies) {
  const { db, clock, config, urls, wording, audit, tokens, outbox, endAccess, sessionStore } = dependencies;

  /** Call it before the browser is remembered. An unverified address may be a stranger's, and is told nothing. */
  async function announce(
    tx: Transaction,
    account: Account,
    sessionId: string,
    browser: Browser,
  ): Promise<void> {
    const { email, name, emailVerified, lastSignInAt } = account;
    if (!config.sessions.notifyNewBrowser || !email || !emailVerified || lastSignInAt === null) return;
    const known = await knownBrowsersOf(tx, account.id);
    if (hashesOf(browser).some((hash) => known.includes(hash))) return;

    const data = { signIn: { sessionId, browserHash: hashToken(browser.token) } };
    const token = await tokens.issue(tx, { purpose: 'endSession', owner: account, data }, LIFETIME_MS);
    const link = { url: `${urls.absolute('account')}${END_SESSION_PATH}/${token}`, lifetimeMs: LIFETIME_MS };
    const { userAgent, address } = browser.requester;
    const isPlain = PLAIN_NAME.test(describeDevice(userAgent, wording));
    const values = {
      device: describeDevice(
        isPlain ? userAgent : null,
        await outbox.wordingFor(tx, { ownerId: account.id }),
      ),
      address: address ?? '?',
    };
    await outbox.enqueue(
      tx,
      { kind: 'newBrowser', to: email, name, link, values },
      { ownerId: account.id, tokenHash: hashToken(token) },
    );
  }

  /** Whose link it is, and its session if that is still live. */
  async function inspect(token: string, requester: Requester) {
    const { person, data } = await tokens.inspect({ token, requester, purposes: ['endSession'] });
    if (person === undefined || data.signIn === undefined) throw new PosternError('link_unknown');
    const [session] = (await sessionStore.list(db, { id: data.signIn.sessionId, owner: person })).items;
    return { person, session, ...data.signIn };
  }

  /**
   * Signing in again gives a browser a new session. So if the one in the mail is gone, every session ends but
   * `ownSessionId`. Each mail is about its own browser, so the person's other links of this kind stay good.
   */
  async function end(token: string, requester: Requester, ownSessionId?: string): Promise<void> {
    const { person, sessionId, browserHash } = await inspect(token, requester);
    await db.transaction(async (tx) => {
      await lockActivePerson(tx, person);
      if (!(await spendToken(tx, hashToken(token), clock()))) throw new PosternError('link_used');
      const before = await sessionStore.rowsOf(tx, person);
      if (before.some((row) => row.id === sessionId && row.expires_at > clock())) {
        await endAccess(tx, person, 'sessionRevoked', sessionId);
      } else {
        await endAccess(tx, person, 'signedOutEverywhere', ownSessionId);
      }
      await forgetBrowser(tx, person.id, browserHash);
      const sessions = before.length - (await sessionStore.rowsOf(tx, person)).length;
      const detail = { sessions, link: 'endSession' };
      await audit.record(tx, {
        event: 'session.revoked',
        actor: visitor(requester),
        subject: person,
        detail,
      });
    });
  }

  return { announce, inspect, end };
}

export type NewBrowsers = ReturnType<typeof createNewBrowsers>;
