import type { Clock } from '../../base/clock.js';
import type { Config } from '../../base/config/schema.js';
import { normaliseIdentifier } from '../../base/identifiers.js';
import type { Database, Queryable } from '../../storage/database.js';
import type { Account } from '../accounts/account.js';
import { requireAccount } from '../accounts/queries.js';
import { requireReach } from '../api-keys/reach.js';
import type { Audit } from '../audit/audit.js';
import type { Actor } from '../people.js';
import { knownBrowsersOf } from './known-browsers.js';
import type { Limit, Limits } from './limits.js';
import type { Throttle } from './throttle.js';

interface Dependencies {
  db: Database;
  clock: Clock;
  config: Config;
  audit: Audit;
  limits: Limits;
  throttle: Throttle;
}

/** An account's password lockouts, as an administrator sees and lifts them. */
export function createLockouts({ db, clock, config, audit, limits, throttle }: Dependencies) {
  async function ownLimits(tx: Queryable, { id, email, username }: Account): Promise<Limit[]> {
    return [
      ...[email, username].flatMap((name) =>
        name ? limits.passwordsPerIdentifier(normaliseIdentifier(name)) : [],
      ),
      ...(await knownBrowsersOf(tx, id)).flatMap((hash) => limits.passwordsPerBrowser(id, hash)),
      ...limits.codesPerAccount(id),
    ];
  }

  async function remainingMs(account: Account): Promise<number> {
    return throttle.currentWaitMs(await ownLimits(db, account));
  }

  async function unlock(accountId: string, actor: Actor): Promise<void> {
    await db.transaction(async (tx) => {
      const account = await requireAccount(tx, accountId);
      requireReach(actor, account.permissions);
      // Someone who mistypes five times has locked their own address as well.
      const addresses = await audit.failingAddresses(tx, accountId, clock() - config.limits.maxLockoutMs);
      await throttle.clear(tx, [
        ...(await ownLimits(tx, account)),
        ...addresses.flatMap(limits.passwordsPerClient),
      ]);
      await audit.record(tx, { event: 'account.unlocked', actor, subject: account });
    });
  }

  return { remainingMs, unlock };
}

export type Lockouts = ReturnType<typeof createLockouts>;
