import { fold } from '../../base/identifiers.js';
import type { ListQuery, Page } from '../../base/paging.js';
import type { AppsTable } from '../../storage/app-tables.js';
import type { Cache, CaughtUp, Found } from '../../storage/cache.js';
import type { Database, Queryable, Transaction } from '../../storage/database.js';
import { readPage } from '../../storage/listing.js';
import { contains } from '../../storage/search.js';
import type { App, ProxiedApp } from './app.js';

const APP_COLUMNS = ['id', 'name', 'origin', 'settings', 'created_at'] as const;

/** Only a proxied app has an origin in its row, so no lookup by origin can ever find a client. */
function toApp(row: Pick<AppsTable, (typeof APP_COLUMNS)[number]>): App {
  const app: App = {
    kind: row.origin === null ? 'client' : 'proxy',
    id: row.id,
    name: row.name,
    url: row.origin,
    // Clients that version 0.1.0 wrote lack this.
    ...(row.origin === null && { allowDeviceGrant: false }),
    ...JSON.parse(row.settings),
    createdAt: row.created_at,
  };
  // Rows that version 0.1.0 wrote lack these.
  app.requiresTwoStep ??= false;
  app.allowUnapproved ??= false;
  if (app.kind === 'proxy') {
    app.pathRules ??= [];
    app.openNetworks ??= [];
    app.onlyNetworks ??= [];
    app.allowAppPasswords ??= false;
  }
  return app;
}

export async function findAppBy(
  db: Queryable,
  column: 'id' | 'name_key' | 'origin',
  value: string,
): Promise<App | undefined> {
  // A client ID keeps its case.
  const key = column === 'id' ? value : fold(value);
  const row = await db.sql.selectFrom('apps').selectAll().where(column, '=', key).executeTakeFirst();
  return row && toApp(row);
}

/** By its ID or else its name, as a person may type them. */
export async function findAppCalled(db: Queryable, nameOrId: string): Promise<App | undefined> {
  const row = await db.sql
    .selectFrom('apps')
    .selectAll()
    .where((eb) => eb(eb.fn('lower', ['id']), '=', fold(nameOrId)))
    .executeTakeFirst();
  return row ? toApp(row) : findAppBy(db, 'name_key', nameOrId);
}

/** For the hot path. A changed rule holds on the next request. The app may be shared, and is then frozen. */
export function prepareAppByOrigin(db: Database, cache: Cache) {
  const read = db.prepare(db.sql.selectFrom('apps').select(APP_COLUMNS).where('origin', '=', ''));
  const cached = cache.addSection<ProxiedApp>();
  async function load(origin: string): Promise<Found<ProxiedApp> | null> {
    const row = await read(origin);
    return row ? { value: toApp(row) as ProxiedApp, subject: row.id, until: Number.POSITIVE_INFINITY } : null;
  }
  return (origin: string, caughtUp?: CaughtUp): Promise<ProxiedApp | null> =>
    cached(origin, () => load(origin), caughtUp);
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
  { kind, id, name, url, createdAt, ...rules }: App,
): Promise<void> {
  const [origin, settings] = kind === 'proxy' ? [url, rules] : [null, { url, ...rules }];
  const columns = { name, name_key: fold(name), origin, settings: JSON.stringify(settings) };
  await tx.sql
    .insertInto('apps')
    .values({ id, created_at: createdAt, ...columns })
    .onConflict((conflict) => conflict.column('id').doUpdateSet(columns))
    .execute();
}

export async function deleteApp(tx: Transaction, id: string): Promise<void> {
  await tx.sql.deleteFrom('apps').where('id', '=', id).execute();
}

export async function findSecretHash(db: Queryable, id: string): Promise<string | undefined> {
  const row = await db.sql.selectFrom('apps').select('secret_hash').where('id', '=', id).executeTakeFirst();
  return row?.secret_hash ?? undefined;
}

export async function saveSecretHash(tx: Transaction, id: string, hash: string): Promise<void> {
  await tx.sql.updateTable('apps').set({ secret_hash: hash }).where('id', '=', id).execute();
}
