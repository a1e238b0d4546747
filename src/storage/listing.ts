import type { SelectQueryBuilder } from 'kysely';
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
