import { sql } from 'kysely';
import type { Clock } from '../../base/clock.js';
import { PosternError } from '../../base/errors.js';
import { type Keys, sign } from '../../base/secrets.js';
import type { Wording } from '../../base/wording.js';
import type { Database, Queryable } from '../../storage/database.js';
import type { CountersTable } from '../../storage/tables.js';
import { type Counter, expiryOf, type Policy, waitMs, withAttempt } from './counter.js';
import type { Limit } from './limits.js';

interface Dependencies {
  db: Database;
  clock: Clock;
  keys: Keys;
  wording: Wording;
}

function toCounter(row: CountersTable): Counter {
  const { attempts, strikes } = row;
  return { attempts, strikes, windowEndsAt: row.window_ends_at, lockedUntil: row.locked_until };
}

export function createThrottle({ db, clock, keys, wording }: Dependencies) {
  /** Keys are keyed hashes, since people type passwords into the identifier field. They are sorted, so rows lock in one order. */
  function keyed(limits: Limit[]): { key: string; policy: Policy }[] {
    return limits
      .map(({ subject, policy }) => ({ key: sign(keys.counters, JSON.stringify(subject)), policy }))
      .sort((a, b) => (a.key < b.key ? -1 : 1));
  }

  function refuseIfWaiting(waits: number[]): void {
    const retryAfterMs = Math.max(0, ...waits);
    if (retryAfterMs > 0) {
      throw new PosternError('rate_limited', { retryAfterMs, values: { wait: wording.wait(retryAfterMs) } });
    }
  }

  /** The longest wait that these limits impose now. It only reads. */
  async function currentWaitMs(limits: Limit[]): Promise<number> {
    let longest = 0;
    for (const { key, policy } of keyed(limits)) {
      const row = await db.sql.selectFrom('counters').selectAll().where('key', '=', key).executeTakeFirst();
      if (row) longest = Math.max(longest, waitMs(toCounter(row), policy, clock()));
    }
    return longest;
  }

  /** Turns away those already over a limit, before they take a place in a queue. */
  async function check(limits: Limit[]): Promise<void> {
    refuseIfWaiting([await currentWaitMs(limits)]);
  }

  /** Counts one attempt against every limit, or against none if any is reached. */
  async function take(limits: Limit[]): Promise<void> {
    if (limits.length === 0) return;
    await db.transaction(async (tx) => {
      const now = clock();
      const held = [];
      for (const { key, policy } of keyed(limits)) {
        // The empty update locks an existing row until the transaction ends.
        const row = await tx.sql
          .insertInto('counters')
          .values({ key, attempts: 0, strikes: 0, window_ends_at: 0, locked_until: 0, expires_at: now })
          .onConflict((conflict) => conflict.column('key').doUpdateSet({ attempts: sql`counters.attempts` }))
          .returningAll()
          .executeTakeFirstOrThrow();
        held.push({ key, policy, counter: toCounter(row) });
      }
      refuseIfWaiting(held.map(({ counter, policy }) => waitMs(counter, policy, now)));

      for (const { key, policy, counter } of held) {
        const next = withAttempt(counter, policy, now);
        await tx.sql
          .updateTable('counters')
          .set({
            attempts: next.attempts,
            strikes: next.strikes,
            window_ends_at: next.windowEndsAt,
            locked_until: next.lockedUntil,
            expires_at: expiryOf(next, policy),
          })
          .where('key', '=', key)
          .execute();
      }
    });
  }

  /** Takes back one attempt that turned out not to be a failure. */
  async function refund(limits: Limit[]): Promise<void> {
    for (const { key } of keyed(limits)) {
      await db.sql
        .updateTable('counters')
        .set({ attempts: sql`attempts - 1` })
        .where('key', '=', key)
        .where('attempts', '>', 0)
        .execute();
    }
  }

  async function clear(tx: Queryable, limits: Limit[]): Promise<void> {
    for (const { key } of keyed(limits)) await tx.sql.deleteFrom('counters').where('key', '=', key).execute();
  }

  return { currentWaitMs, check, take, refund, clear };
}

export type Throttle = ReturnType<typeof createThrottle>;
