import type { Durability, Queryable } from '../../../storage/database.js';
import type { Counter } from './counter.js';

export const UNUSED: Counter = { attempts: 0, strikes: 0, windowEndsAt: 0, lockedUntil: 0 };

export interface ExpiringCounter extends Counter {
  expiresAt: number;
}

/** Where counters are kept. A key that it does not have reads as `UNUSED`. */
export interface CounterStore {
  read(key: string): Promise<Counter>;
  /** Changes all the counters in one atomic step, or none if `change` throws. It may call `change` more than once. */
  update(
    keys: string[],
    change: (counters: Counter[]) => ExpiringCounter[],
    durability?: Durability,
  ): Promise<void>;
  /** Takes one off the attempts, if there are any. */
  refund(key: string, durability?: Durability): Promise<void>;
  clear(tx: Queryable, key: string): Promise<void>;
}
