import { setImmediate as yieldToRequests } from 'node:timers/promises';
import { CompiledQuery, type Insertable, sql } from 'kysely';
import type { Queryable, Transaction } from '../../storage/database.js';
import type { Tables } from '../../storage/tables.js';
import { groupNames, splitNames } from '../accounts/queries.js';

/** Well under the parameters that either database takes in one statement. */
const ROWS_PER_INSERT = 500;

/**
 * Every row has the same columns. The statement is put together here because the query builder takes
 * longer over 100,000 rows than the database does, and the write lock is held meanwhile.
 */
export async function insertAll<Table extends keyof Tables>(
  tx: Transaction,
  table: Table,
  rows: Insertable<Tables[Table]>[],
  onConflict = '',
): Promise<void> {
  const columns = Object.keys(rows[0] ?? {});
  // Each database has its own mark for a parameter: "?" or "$1".
  const isNumbered = sql`${0}`.compile(tx.sql).sql !== '?';
  for (let from = 0; from < rows.length; from += ROWS_PER_INSERT) {
    const parameters: unknown[] = [];
    const mark = (value: unknown): string => {
      const position = parameters.push(value);
      return isNumbered ? `$${position}` : '?';
    };
    const tuples = rows
      .slice(from, from + ROWS_PER_INSERT)
      .map((row) => `(${columns.map((column) => mark(Reflect.get(row, column)))})`);
    await tx.sql.executeQuery(
      CompiledQuery.raw(`insert into ${table} (${columns}) values ${tuples} ${onConflict}`, parameters),
    );
    await yieldToRequests();
  }
}

export async function accountsWhere(
  db: Queryable,
  column: 'id' | 'email' | 'username_key',
  values: string[],
) {
  if (values.length === 0) return [];
  const rows = await db.sql
    .selectFrom('accounts')
    .selectAll()
    .select(groupNames.as('group_names'))
    .where(column, 'in', values)
    .execute();
  return rows.map((row) => ({ ...row, groups: splitNames(row.group_names) }));
}

export type StoredAccount = Awaited<ReturnType<typeof accountsWhere>>[number];

export async function participantsWhere(db: Queryable, column: 'id' | 'email', values: string[]) {
  if (values.length === 0) return [];
  return db.sql
    .selectFrom('participants')
    .select(['id', 'space_id', 'email', 'withdrawn_at'])
    .where(column, 'in', values)
    .execute();
}

/** Accounts whose hash starts with none of these. */
export async function countOutdatedHashes(db: Queryable, currentPrefixes: string[]): Promise<number> {
  const isOutdated = currentPrefixes.map(
    (prefix) => sql`substr(password_hash, 1, ${sql.lit(prefix.length)}) <> ${prefix}`,
  );
  const { total } = await db.sql
    .selectFrom('accounts')
    .select((eb) => eb.fn.countAll<number>().as('total'))
    .where(sql<boolean>`${sql.join(isOutdated, sql` and `)}`)
    .executeTakeFirstOrThrow();
  return total;
}
