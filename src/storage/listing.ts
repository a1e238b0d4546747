import type { SelectQueryBuilder } from 'kysely';
import type { ListQuery, Page } from '../base/paging.js';
import { mayScan } from './scans.js';

export const PAGE_SIZE = 25;
/** A page is reached by reading every row before it. */
const FAR_OFFSET = 1000;

/** Reads one row too many instead of counting, so a page costs the same however long the list is. */
export async function readPage<Db, From extends keyof Db, Row, Item>(
  query: SelectQueryBuilder<Db, From, Row>,
  { page = 1, pageSize = PAGE_SIZE, search }: ListQuery,
  toItem: (row: Row) => Item,
): Promise<Page<Item>> {
  const offset = Math.max(page - 1, 0) * pageSize;
  const limited = query.limit(pageSize + 1).offset(offset);
  const rows = (await (search || offset > FAR_OFFSET ? mayScan(limited) : limited).execute()) as Row[];
  return { items: rows.slice(0, pageSize).map(toItem), page, hasMore: rows.length > pageSize };
}
