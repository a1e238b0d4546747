import Sqlite from 'better-sqlite3';
import type { CompiledQuery, QueryResult } from 'kysely';
import { unavailable } from './database.js';

const MAX_CACHED_STATEMENTS = 500;

export interface Handle {
  handle: Sqlite.Database;
  statement(sql: string): Sqlite.Statement;
  execute<Row>(query: CompiledQuery): QueryResult<Row>;
  /** Runs `work` in a transaction that the statement `begin` opens. */
  atOnce<Result>(begin: string, work: () => Result): Result;
  firstRowReader(sql: string): (parameter: string) => unknown;
  /** Whether the next commit waits for the disk. A transaction that has begun keeps its own choice. */
  setSynced(isSynced: boolean): void;
}

/** One connection to a SQLite file, or to a copy of a database's bytes. Everything here is synchronous, and fails at once if the file is locked. */
export function openHandle(file: string | Buffer): Handle {
  const handle = new Sqlite(file, { timeout: 0 });
  const statements = new Map<string, Sqlite.Statement>();
  let wasSynced: boolean | undefined;

  function statement(sql: string): Sqlite.Statement {
    if (!handle.open) throw unavailable(new Error('The database is closed'));
    let prepared = statements.get(sql);
    if (prepared === undefined) {
      if (statements.size >= MAX_CACHED_STATEMENTS) statements.clear();
      prepared = handle.prepare(sql);
      statements.set(sql, prepared);
    }
    return prepared;
  }

  function execute<Row>({ sql, parameters }: CompiledQuery): QueryResult<Row> {
    const prepared = statement(sql);
    if (prepared.reader) return { rows: prepared.all(parameters) as Row[] };
    return { rows: [], numAffectedRows: BigInt(prepared.run(parameters).changes) };
  }

  function atOnce<Result>(begin: string, work: () => Result): Result {
    statement(begin).run();
    try {
      const result = work();
      statement('commit').run();
      return result;
    } finally {
      if (handle.inTransaction) statement('rollback').run();
    }
  }

  /** The driver is slower at building a row from its values than this is. */
  function firstRowReader(sql: string): (parameter: string) => unknown {
    const prepared = handle.prepare<string, unknown[]>(sql).raw();
    const names = prepared.columns().map(({ name }) => name);
    const blank = Object.fromEntries(names.map((name) => [name, null as unknown]));
    return (parameter) => {
      const values = prepared.get(parameter);
      if (values === undefined) return undefined;
      const row = { ...blank };
      for (let at = 0; at < names.length; at += 1) row[names[at] as string] = values[at];
      return row;
    };
  }

  function setSynced(isSynced: boolean): void {
    if (isSynced === wasSynced || handle.inTransaction || !handle.open) return;
    handle.exec(`pragma synchronous = ${isSynced ? 'FULL' : 'NORMAL'}`);
    wasSynced = isSynced;
  }

  return { handle, statement, execute, atOnce, firstRowReader, setSynced };
}
