import { type RawBuilder, type SelectQueryBuilder, sql } from 'kysely';
import { fold } from '../base/identifiers.js';
import type { ListQuery, Page } from '../base/paging.js';

export const PAGE_SIZE = 25;

/** Reads one row too many instead of counting, so a page costs the same however long the list is. */
export async function readPage<Db, From extends keyof Db, Row, Item>(
  query: SelectQueryBuilder<Db, From, Row>,
  { page = 1, pageSize = PAGE_SIZE }: ListQuery,
  toItem: (row: Row) => Item,
): Promise<Page<Item>> {
  const rows = (await query
    .limit(pageSize + 1)
    .offset((page - 1) * pageSize)
    .execute()) as Row[];
  return { items: rows.slice(0, pageSize).map(toItem), page, hasMore: rows.length > pageSize };
}

/** True where any of the columns contains the search, in which % and _ are ordinary characters. */
export function contains(columns: string[], search = ''): RawBuilder<boolean> {
  if (search === '') return sql`true`;
  // SQL folds only ASCII, so a column that is not stored folded is also tried against the search as typed.
  const patterns = [...new Set([fold(search), search])].map((text) => `%${text.replace(/[!%_]/g, '!$&')}%`);
  const tests = columns.flatMap((column) =>
    patterns.map((pattern) => sql`lower(${sql.ref(column)}) like lower(${pattern}) escape '!'`),
  );
  return sql`(${sql.join(tests, sql` or `)})`;
}
