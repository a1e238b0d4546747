import { sql } from 'kysely';
import type { Database } from '../../../storage/database.js';
import type { CountersTable } from '../../../storage/tables.js';
import type { Counter } from './counter.js';
import { type CounterStore, type ExpiringCounter, UNUSED } from './store.js';

function toCounter(row: CountersTable): Counter {
  const { attempts, strikes } = row;
  return { attempts, strikes, windowEndsAt: row.window_ends_at, lockedUntil: row.locked_until };
}

function columnsOf({ attempts, strikes, windowEndsAt, lockedUntil, expiresAt }: ExpiringCounter) {
  return {
    attempts,
    strikes,
    window_ends_at: windowEndsAt,
    locked_until: lockedUntil,
    expires_at: expiresAt,
  };
}

export function createSqlCounterStore({ db }: { db: Database }): CounterStore {
  return {
    async read(key) {
      const row = await db.sql.selectFrom('counters').selectAll().where('key', '=', key).executeTakeFirst();
      return row ? toCounter(row) : UNUSED;
    },
    update: (keys, change, durability) =>
      db.transaction(async (tx) => {
        const held = [];
        for (const key of keys) {
          // The empty update locks an existing row until the transaction ends.
          const row = await tx.sql
            .insertInto('counters')
            .values({ key, ...columnsOf({ ...UNUSED, expiresAt: 0 }) })
            .onConflict((conflict) =>
              conflict.column('key').doUpdateSet({ attempts: sql`counters.attempts` }),
            )
            .returningAll()
            .executeTakeFirstOrThrow();
          held.push(toCounter(row));
        }
        for (const [index, next] of change(held).entries()) {
          await tx.sql
            .updateTable('counters')
            .set(columnsOf(next))
            .where('key', '=', keys[index] ?? '')
            .execute();
        }
      }, durability),
    refund: (key, durability) =>
      db.transaction(async (tx) => {
        await tx.sql
          .updateTable('counters')
          .set({ attempts: sql`attempts - 1` })
          .where('key', '=', key)
          .where('attempts', '>', 0)
          .execute();
      }, durability),
    async clear(tx, key) {
      await tx.sql.deleteFrom('counters').where('key', '=', key).execute();
    },
  };
}
