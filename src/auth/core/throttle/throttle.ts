import type { Clock } from '../../../base/clock.js';
import { PosternError } from '../../../base/errors.js';
import { type Keys, sign } from '../../../base/secrets.js';
import type { Wording } from '../../../base/wording.js';
import type { Durability, Queryable } from '../../../storage/database.js';
import { expiryOf, type Policy, waitMs, withAttempt } from './counter.js';
import type { Limit } from './limits.js';
import { type CounterStore, UNUSED } from './store.js';

interface Dependencies {
  counters: CounterStore;
  clock: Clock;
  keys: Keys;
  wording: Wording;
}

export function createThrottle({ counters, clock, keys, wording }: Dependencies) {
  /**
   * A counter's key is a keyed hash, since people type passwords into the identifier field. The keys are sorted, so
   * rows are always locked in one order.
   */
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
      longest = Math.max(longest, waitMs(await counters.read(key), policy, clock()));
    }
    return longest;
  }

  /** Refuses a request that is already over a limit, before it takes a place in a queue. */
  async function check(limits: Limit[]): Promise<void> {
    refuseIfWaiting([await currentWaitMs(limits)]);
  }

  /** Counts one attempt against every limit, or against none if any is reached. */
  async function take(limits: Limit[], durability?: Durability): Promise<void> {
    if (limits.length === 0) return;
    const counted = keyed(limits);
    const counterKeys = counted.map(({ key }) => key);
    await counters.update(
      counterKeys,
      (stored) => {
        const now = clock();
        const held = counted.map(({ policy }, index) => ({ policy, counter: stored[index] ?? UNUSED }));
        refuseIfWaiting(held.map(({ counter, policy }) => waitMs(counter, policy, now)));
        return held.map(({ counter, policy }) => {
          const next = withAttempt(counter, policy, now);
          return { ...next, expiresAt: expiryOf(next, policy) };
        });
      },
      durability,
    );
  }

  /** Takes back one attempt that turned out not to be a failure. */
  async function refund(limits: Limit[], durability?: Durability): Promise<void> {
    for (const { key } of keyed(limits)) await counters.refund(key, durability);
  }

  async function clear(tx: Queryable, limits: Limit[]): Promise<void> {
    for (const { key } of keyed(limits)) await counters.clear(tx, key);
  }

  return { currentWaitMs, check, take, refund, clear };
}

export type Throttle = ReturnType<typeof createThrottle>;
