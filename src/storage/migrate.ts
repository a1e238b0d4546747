import { sql } from 'kysely';
import type { Clock } from '../base/clock.js';
import { cannotStart } from '../base/errors.js';
import type { Database, DatabaseKind, Queryable, Transaction } from './database.js';
import { Explained } from './explained.js';
import { accounts } from './migrations/001-accounts.js';
import { spaces } from './migrations/002-spaces.js';
import { waysIn } from './migrations/003-ways-in.js';
import { profileUrls } from './migrations/004-profile-urls.js';
import { apps } from './migrations/005-apps.js';
import { imports } from './migrations/006-imports.js';
import { sessionHome } from './migrations/007-session-home.js';
import { openId } from './migrations/008-openid.js';
import { search } from './migrations/009-search.js';
import { endingAccess } from './migrations/010-ending-access.js';
import { mailQueue } from './migrations/011-mail.js';
import { names } from './migrations/012-names.js';
import { deviceCodes } from './migrations/013-device-codes.js';
import { claims } from './migrations/014-claims.js';
import { appPasswords } from './migrations/015-app-passwords.js';
import { signUp } from './migrations/016-sign-up.js';
import { deviceGrants } from './migrations/017-device-grants.js';
import { providers } from './migrations/018-providers.js';
import { storedSettings } from './migrations/019-settings.js';
import { ldap } from './migrations/020-ldap.js';
import { appDetails } from './migrations/021-app-details.js';
import { headcounts } from './migrations/022-headcounts.js';
import { accountFeed } from './migrations/023-account-feed.js';
import { accessChanges } from './migrations/024-access-changes.js';
import { securityKeys } from './migrations/025-security-keys.js';
import { languages } from './migrations/026-languages.js';
import { GRANT_SCHEMA, holdsAllText, USE_UTF8 } from './postgres-cures.js';

export type Migration = (kind: DatabaseKind) => string[];

/** The format version is the number of these that have run. Append only: a released one is never edited. */
export const migrations: readonly Migration[] = [
  accounts,
  spaces,
  waysIn,
  profileUrls,
  apps,
  imports,
  sessionHome,
  openId,
  search,
  endingAccess,
  mailQueue,
  names,
  deviceCodes,
  claims,
  appPasswords,
  signUp,
  deviceGrants,
  providers,
  storedSettings,
  ldap,
  appDetails,
  headcounts,
  accountFeed,
  accessChanges,
  securityKeys,
  languages,
];

const POSTGRES_MIGRATION_LOCK = 0x706f7374;

export async function versionOf(db: Queryable, newestKnown: number): Promise<number> {
  const { rows } = await (db.kind === 'sqlite'
    ? sql`select 1 from sqlite_master where name = 'postern_migrations'`
    : sql`select 1 from pg_tables where tablename = 'postern_migrations' and schemaname = current_schema()`
  ).execute(db.sql);
  if (rows.length === 0) return 0;

  const { version } = await db.sql
    .selectFrom('postern_migrations')
    .select((eb) => eb.fn.max('version').as('version'))
    .executeTakeFirstOrThrow();
  if (version > newestKnown) {
    throw cannotStart(
      `The database is newer than this Postern: it has format ${version}, and this version knows up to ${newestKnown}. Nothing was changed. Upgrade Postern, or restore a backup from before the upgrade.`,
    );
  }
  return version ?? 0;
}

/** Until the transaction ends, no other process changes the schema. On SQLite any transaction sees to that. */
export async function lockSchema(tx: Transaction): Promise<void> {
  if (tx.kind === 'postgres')
    await sql`select pg_advisory_xact_lock(${POSTGRES_MIGRATION_LOCK})`.execute(tx.sql);
}

/** Says why an empty PostgreSQL database cannot take an installation, without changing it. */
export async function checkCanInstall(db: Queryable): Promise<void> {
  if (db.kind !== 'postgres') return;
  const { rows } = await sql<{ encoding: string; may_create: boolean | null }>`select
    current_setting('server_encoding') as encoding,
    has_schema_privilege(current_schema(), 'create') as may_create`.execute(db.sql);
  const { encoding = '', may_create: mayCreate } = rows[0] ?? {};
  if (!holdsAllText(encoding))
    throw new Explained(`its encoding is ${encoding}, which cannot hold every name`, USE_UTF8);
  if (!mayCreate) throw new Explained('permission denied to create tables in its schema', GRANT_SCHEMA);
}

export async function migrateIn(tx: Transaction, clock: Clock, steps: readonly Migration[]): Promise<void> {
  await lockSchema(tx);
  // PostgreSQL alters no table whose deferred triggers have yet to run.
  if (tx.kind === 'postgres') await sql`set constraints all immediate`.execute(tx.sql);
  let version = await versionOf(tx, steps.length);
  if (version === 0) await checkCanInstall(tx);
  await sql`create table if not exists postern_migrations (version integer primary key, applied_at bigint not null)`.execute(
    tx.sql,
  );
  for (const step of steps.slice(version)) {
    for (const statement of step(tx.kind)) await sql.raw(statement).execute(tx.sql);
    version += 1;
    await tx.sql.insertInto('postern_migrations').values({ version, applied_at: clock() }).execute();
  }
}

/** Brings the database up to date in one transaction. Of several processes that start together, one does it. */
export async function migrate(db: Database, clock: Clock, steps = migrations): Promise<void> {
  if ((await versionOf(db, steps.length)) === steps.length) return;
  await db.transaction((tx) => migrateIn(tx, clock, steps));
}
