import { fold } from '../../base/identifiers.js';
import type { ListQuery, Page } from '../../base/paging.js';
import type { Database, Queryable, Transaction } from '../../storage/database.js';
import { contains, readPage } from '../../storage/listing.js';
import type { AppsTable } from '../../storage/tables.js';
import type { App } from './app.js';

function toApp(row: AppsTable): App {
  return {
    id: row.id,
    name: row.name,
    url: row.origin,
    ...JSON.parse(row.settings),
    createdAt: row.created_at,
  };
}

export async function findAppBy(
  db: Queryable,
  column: 'id' | 'name_key' | 'origin',
  value: string,
): Promise<App | undefined> {
  const row = await db.sql.selectFrom('apps').selectAll().where(column, '=', fold(value)).executeTakeFirst();
  return row && toApp(row);
}

/** For the hot path. Nothing is cached, so a changed rule holds on the next request. */
export function prepareAppByOrigin(db: Database): (origin: string) => Promise<App | undefined> {
  const read = db.prepare(db.sql.selectFrom('apps').selectAll().where('origin', '=', ''));
  return async (origin) => {
    const row = await read(origin);
    return row && toApp(row);
  };
}

export function listApps(db: Queryable, query: ListQuery): Promise<Page<App>> {
  return readPage(
    db.sql
      .selectFrom('apps')
      .selectAll()
      .where(contains(['name_key', 'origin'], query.search))
      .orderBy('name_key'),
    query,
    toApp,
  );
}

export async function saveApp(
  tx: Transaction,
  { id, name, url, createdAt, ...settings }: App,
): Promise<void> {
  const columns = { name, name_key: fold(name), origin: url, settings: JSON.stringify(settings) };
  await tx.sql
    .insertInto('apps')
    .values({ id, created_at: createdAt, ...columns })
    .onConflict((conflict) => conflict.column('id').doUpdateSet(columns))
    .execute();
}

export async function deleteApp(tx: Transaction, id: string): Promise<void> {
  await tx.sql.deleteFrom('apps').where('id', '=', id).execute();
}
