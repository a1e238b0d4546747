import { sql } from 'kysely';
import type { Database, Queryable } from './database.js';
import type { TableShape } from './schema.js';

// Whole tables, in and out, for code that learns their shape as it runs.

const ROWS_PER_PAGE = 200;

export type Row = (string | number | null)[];

const list = (names: string[]) => sql.join(names.map((name) => sql.id(name)));

export async function* readInPages(
  db: Queryable,
  { name, columns, primaryKey }: Omit<TableShape, 'serials'>,
): AsyncGenerator<Row[]> {
  let after = sql`true`;
  for (;;) {
    const { rows } = await sql<Record<string, Row[number]>>`select ${list(columns)} from ${sql.id(name)}
      where ${after} order by ${list(primaryKey)} limit ${sql.lit(ROWS_PER_PAGE)}`.execute(db.sql);
    const last = rows.at(-1);
    if (last === undefined) return;
    yield rows.map((row) => columns.map((column) => row[column] ?? null));
    after = sql`(${list(primaryKey)}) > (${sql.join(primaryKey.map((column) => last[column]))})`;
  }
}

export async function insertRows(
  tx: Queryable,
  table: string,
  columns: string[],
  rows: Row[],
): Promise<void> {
  const values = sql.join(rows.map((row) => sql`(${sql.join(row)})`));
  await sql`insert into ${sql.id(table)} (${list(columns)}) values ${values}`.execute(tx.sql);
}

/** Every read in `work` sees the same moment. Unlike a transaction, it keeps no writer waiting. */
export function inSnapshot<Result>(
  db: Database,
  work: (snapshot: Queryable) => Promise<Result>,
): Promise<Result> {
  return db.sql.connection().execute(async (connection) => {
    const begin = db.kind === 'sqlite' ? sql`begin` : sql`begin isolation level repeatable read read only`;
    await begin.execute(connection);
    try {
      return await work({ kind: db.kind, sql: connection });
    } finally {
      // Nothing was written, and the error that matters is the one that ended `work`.
      await sql`rollback`.execute(connection).catch(() => {});
    }
  });
}
