import type { Config } from '../../../base/config/schema.js';
import { hasCode, PosternError } from '../../../base/errors.js';
import { normaliseIdentifier } from '../../../base/identifiers.js';
import type { WorkQueue } from '../../../base/work-queue.js';
import { type Database, UNSYNCED } from '../../../storage/database.js';
import type { Audit } from '../../core/audit/audit.js';
import {
  type Credentials,
  confirmPassword,
  findCredentials,
  findTyped,
} from '../../core/people/account-queries.js';
import { actorOf, visitor } from '../../core/people/people.js';
import type { FinishSignIn, NewSession } from '../../core/sessions/finish-sign-in.js';
import type { Limit, Limits } from '../../core/throttle/limits.js';
import { passwordCountersFor } from '../../core/throttle/password-counters.js';
import type { Throttle } from '../../core/throttle/throttle.js';
import { requireMethod } from '../../core/ways-in/switches.js';
import type { PasswordAttempt, PasswordSignIn } from '../contract.js';
import type { CostlyHashes } from './costly-hashes.js';
import type { Hasher } from './hasher.js';

/** Asks the system that people are moving from about an unknown identifier, and adds the account if it agrees. */
export interface Adoption {
  adopt(identifier: string, attempt: PasswordAttempt): Promise<void>;
  inTurn: WorkQueue;
}

interface Dependencies {
  db: Database;
  config: Config;
  audit: Audit;
  limits: Limits;
  throttle: Throttle;
  hasher: Hasher;
  hashing: WorkQueue;
  costlyHashes: CostlyHashes;
  finishSignIn: FinishSignIn;
  adoption: Adoption | undefined;
}

function failureReason(credentials: Credentials | undefined): string {
  if (credentials === undefined) return 'unknown_account';
  if (credentials.account.disabledAt !== null) return 'disabled';
  return credentials.passwordHash === null ? 'no_password' : 'wrong_password';
}

/** Every step runs alike for a known and an unknown identifier, and every failure gets the same answer. */
export function createPasswordSignIn(dependencies: Dependencies): PasswordSignIn {
  const { db, config, audit, throttle, hasher, hashing, finishSignIn, adoption } = dependencies;
  const laneFor = (credentials: Credentials | undefined) =>
    dependencies.costlyHashes.laneFor(credentials?.passwordHash) ?? {
      inTurn: hashing,
      verify: hasher.verify,
    };

  async function verifyAndFinish(
    { password, remember, returnTo, browser }: PasswordAttempt,
    credentials: Credentials | undefined,
    own: Limit[],
  ): Promise<NewSession | undefined> {
    const stored = credentials?.passwordHash ?? null;
    const isRight = await laneFor(credentials).verify(password, stored);
    if (!isRight || stored === null || credentials?.account.disabledAt !== null) return undefined;

    const { account } = credentials;
    const betterHash = hasher.isOutdated(stored, password) ? await hasher.hash(password) : undefined;
    return db.transaction(async (tx) => {
      // A reset may have come in while the old password was being checked.
      if (!(await confirmPassword(tx, credentials, betterHash))) return undefined;
      if (betterHash) {
        const actor = actorOf(account, browser.requester);
        await audit.record(tx, { event: 'password.upgraded', actor, subject: account });
      }
      await throttle.clear(tx, own);
      return finishSignIn(tx, { person: account, method: 'password', remember, returnTo, browser });
    });
  }

  return async function signInWithPassword(attempt: PasswordAttempt): Promise<NewSession> {
    requireMethod(config, 'password');
    const identifier = normaliseIdentifier(attempt.identifier);
    if (identifier === '') throw new PosternError('identifier_required', { field: 'identifier' });
    if (attempt.password === '') throw new PosternError('password_required', { field: 'password' });

    const credentials = await findTyped(db, identifier);
    const { own, shared } = await passwordCountersFor(
      dependencies,
      identifier,
      attempt.browser,
      credentials?.account.id,
    );
    const about = { actor: visitor(attempt.browser.requester), subject: credentials?.account };

    async function judge(found: Credentials | undefined): Promise<NewSession> {
      const session = await verifyAndFinish(attempt, found, own);
      if (session === undefined) {
        const detail = { method: 'password', reason: failureReason(found) };
        await audit.record(db, { event: 'sign_in.failed', ...about, detail });
        throw new PosternError('wrong_credentials');
      }
      // A power cut may lose this, which only leaves the client one attempt short.
      await throttle.refund(shared, UNSYNCED);
      return session;
    }

    try {
      await throttle.check([...own, ...shared]);
      // An attempt counts as a failure until it has succeeded. Counting inside the queue keeps few in
      // that state at once, so that a crowd of right passwords from one office is not taken for guessing.
      if (credentials !== undefined || adoption === undefined) {
        return await laneFor(credentials).inTurn(async () => {
          // Right or wrong, no verdict leaves before a synced commit, which takes this count to the disk too.
          await throttle.take([...own, ...shared], UNSYNCED);
          return judge(credentials);
        });
      }
      await adoption.inTurn(async () => {
        await throttle.take([...own, ...shared]);
        await adoption.adopt(identifier, attempt);
      });
      // The old system's word signs nobody in: the password has to match what is stored now.
      return await hashing(async () => judge(await findCredentials(db, identifier)));
    } catch (error) {
      if (hasCode(error, 'approval_pending')) {
        // The password was right, so asking whether the wait is over must not lock anyone out.
        await throttle.refund([...own, ...shared]);
        const detail = { method: 'password', reason: error.code };
        await audit.recordRepeatable({ event: 'sign_in.failed', ...about, detail });
      }
      if (hasCode(error, 'rate_limited', 'busy')) {
        const detail = { method: 'password', reason: error.code };
        await audit.recordRepeatable({ event: 'sign_in.throttled', ...about, detail });
      }
      throw error;
    }
  };
}
