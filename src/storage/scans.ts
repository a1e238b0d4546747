import { type CompiledQuery, type SelectQueryBuilder, sql } from 'kysely';

const MARK = '/* may scan */';

/**
 * Marks a read whose time may grow with its table. Outside a transaction, SQLite then runs it on another thread, where it
 * holds up no request. To PostgreSQL the mark is a comment.
 */
export function mayScan<Db, From extends keyof Db, Row>(
  query: SelectQueryBuilder<Db, From, Row>,
): SelectQueryBuilder<Db, From, Row> {
  return query.modifyEnd(sql.raw(MARK));
}

export const isScan = (query: CompiledQuery): boolean => query.sql.endsWith(MARK);
