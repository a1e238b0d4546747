import { type RawBuilder, sql } from 'kysely';
import { PosternError } from '../../../base/errors.js';
import { groupKey } from '../../../base/group-names.js';
import { fold, plainIdentifier } from '../../../base/identifiers.js';
import type { ListQuery, Page } from '../../../base/paging.js';
import type { Queryable, Transaction } from '../../../storage/database.js';
import { readPage } from '../../../storage/listing.js';
import { mayScan } from '../../../storage/scans.js';
import { contains, EVERY_ROW, FEW, shortlist } from '../../../storage/search.js';
import type { AccountsTable } from '../../../storage/tables.js';
import type { Account, AccountData } from './account.js';
import { fromDataColumn, toDataColumn } from './account-data.js';
import { type Approval, effectivePermissions, standingOf } from './approval.js';
import { managedStateOf, refuseManaged } from './managed.js';
import type { PersonRef } from './people.js';

export type Identity = Pick<
  Account,
  'email' | 'emailVerified' | 'username' | 'name' | 'givenName' | 'familyName'
>;

export interface Credentials {
  account: Account;
  passwordHash: string | null;
  passwordVersion: number;
}

type AccountRow = AccountsTable & { group_names: string | null; permission_names: string | null };

// Both are joined by commas, which neither a group's name nor a permission can contain.
export const groupNames: RawBuilder<string | null> = sql`(
  select string_agg(coalesce(g.spelling, g.name), ',') from group_members m
  join groups g on g.name = m.group_name where m.account_id = accounts.id)`;
const permissionNames: RawBuilder<string | null> = sql`(
  select string_agg(p.permission, ',') from group_members m
  join group_permissions p on p.group_name = m.group_name where m.account_id = accounts.id)`;

export function splitNames(joined: string | null): string[] {
  return joined === null ? [] : [...new Set(joined.split(','))].sort();
}

function selectAccounts(db: Queryable) {
  return db.sql
    .selectFrom('accounts')
    .selectAll()
    .select([groupNames.as('group_names'), permissionNames.as('permission_names')]);
}

function toAccount(row: AccountRow): Account {
  return {
    kind: 'account',
    id: row.id,
    isManaged: row.managed_state !== null,
    email: row.email,
    emailVerified: row.email !== null && row.email_verified === 1,
    username: row.username,
    name: row.name,
    givenName: row.given_name,
    familyName: row.family_name,
    groups: splitNames(row.group_names),
    permissions: effectivePermissions(row.approval, splitNames(row.permission_names)),
    hasPassword: row.password_hash !== null,
    ...standingOf(row.approval),
    data: fromDataColumn(row.data),
    createdAt: row.created_at,
    disabledAt: row.disabled_at,
    lastSignInAt: row.last_sign_in_at,
  };
}

export function identityColumns({ email, emailVerified, username, name, givenName, familyName }: Identity) {
  const search_text = fold([name, email, username].filter(Boolean).join(' '));
  return {
    email,
    email_verified: Number(emailVerified),
    username,
    username_key: username && fold(username),
    name,
    given_name: givenName,
    family_name: familyName,
    search_text,
  };
}

export async function findAccount(db: Queryable, id: string): Promise<Account | undefined> {
  const row = await selectAccounts(db).where('id', '=', id).executeTakeFirst();
  return row && toAccount(row);
}

export async function findAccounts(db: Queryable, ids: string[]): Promise<Account[]> {
  return ids.length === 0 ? [] : (await selectAccounts(db).where('id', 'in', ids).execute()).map(toAccount);
}

export async function accountsAfter(db: Queryable, id: string, limit: number): Promise<Account[]> {
  return (await selectAccounts(db).where('id', '>', id).orderBy('id').limit(limit).execute()).map(toAccount);
}

/** Takes what `normaliseIdentifier` returns. */
export async function findCredentials(db: Queryable, identifier: string): Promise<Credentials | undefined> {
  const column = identifier.includes('@') ? 'email' : 'username_key';
  const row = await selectAccounts(db).where(column, '=', identifier).executeTakeFirst();
  return (
    row && { account: toAccount(row), passwordHash: row.password_hash, passwordVersion: row.password_version }
  );
}

/** For what a person typed. Both lookups are always made, so the time taken does not say which one found somebody. */
export async function findTyped(db: Queryable, identifier: string): Promise<Credentials | undefined> {
  const plain = plainIdentifier(identifier);
  const exact = await findCredentials(db, identifier);
  const similar = plain === identifier ? undefined : await findCredentials(db, plain);
  return exact ?? similar;
}

/** An update that changes nothing locks the row. A transaction on SQLite holds the only lock already. */
export async function lockAccount(tx: Transaction, id: string): Promise<Account | undefined> {
  if (tx.kind === 'postgres')
    await tx.sql.updateTable('accounts').set({ created_at: sql`created_at` }).where('id', '=', id).execute();
  return findAccount(tx, id);
}

/** Locks an account that has to exist. */
export async function requireAccount(tx: Transaction, id: string): Promise<Account> {
  const account = await lockAccount(tx, id);
  if (account === undefined) throw new PosternError('account_not_found');
  return account;
}

/** A small group is found from its members, and a large one by trying each account in turn. */
async function isInGroup(db: Queryable, group: string): Promise<RawBuilder<boolean>> {
  const members = db.sql
    .selectFrom('group_members')
    .select('account_id')
    .where('group_name', '=', groupKey(group));
  const isLarge = (await members.limit(1).offset(FEW).executeTakeFirst()) !== undefined;
  return isLarge
    ? sql`exists ${members.where(sql`account_id = accounts.id`.$castTo<boolean>())}`
    : sql`id in ${members}`;
}

export async function listAccounts(
  db: Queryable,
  query: ListQuery & { group?: string | undefined },
): Promise<Page<Account>> {
  const rows = selectAccounts(db)
    .where(await shortlist(db, 'accounts', query.search))
    .where(contains(['search_text'], query.search))
    .where(query.group ? await isInGroup(db, query.group) : EVERY_ROW)
    .orderBy('search_text')
    .orderBy('id');
  return readPage(query.group ? mayScan(rows) : rows, query, toAccount);
}

export async function countAccounts(db: Queryable): Promise<number> {
  const count = db.sql.selectFrom('accounts').select((eb) => eb.fn.countAll<number>().as('total'));
  return (await count.executeTakeFirstOrThrow()).total;
}

export async function insertAccount(
  tx: Transaction,
  account: Identity & {
    id: string;
    passwordHash: string | null;
    createdAt: number;
    approval?: Approval;
    data?: AccountData;
  },
): Promise<void> {
  await tx.sql
    .insertInto('accounts')
    .values({
      id: account.id,
      ...identityColumns(account),
      password_hash: account.passwordHash,
      password_version: 0,
      approval: account.approval ?? 'approved',
      created_at: account.createdAt,
      data: toDataColumn(account.data),
    })
    .execute();
}

export async function updateIdentity(tx: Transaction, id: string, identity: Identity): Promise<void> {
  await tx.sql.updateTable('accounts').set(identityColumns(identity)).where('id', '=', id).execute();
}

export async function updateData(tx: Transaction, id: string, data: AccountData): Promise<void> {
  await tx.sql
    .updateTable('accounts')
    .set({ data: toDataColumn(data) })
    .where('id', '=', id)
    .execute();
}

export async function updateDisabledAt(tx: Transaction, id: string, at: number | null): Promise<void> {
  await tx.sql.updateTable('accounts').set({ disabled_at: at }).where('id', '=', id).execute();
}

/** Every password that an existing account gains is stored here, so no route can give one to a managed account. */
export async function replacePassword(tx: Transaction, id: string, hash: string | null): Promise<void> {
  if (hash !== null) refuseManaged({ isManaged: (await managedStateOf(tx, id)) !== null });
  await tx.sql
    .updateTable('accounts')
    .set({ password_hash: hash, password_version: sql`password_version + 1` })
    .where('id', '=', id)
    .execute();
}

export function removePassword(tx: Transaction, { id }: PersonRef): Promise<void> {
  return replacePassword(tx, id, null);
}

/** Locks the account and stores a better hash if there is one. False if the password has changed since it was checked. */
export async function confirmPassword(
  tx: Transaction,
  { account, passwordVersion }: Credentials,
  betterHash: string | undefined,
): Promise<boolean> {
  const { numUpdatedRows } = await tx.sql
    .updateTable('accounts')
    .set({ password_hash: betterHash ?? sql`password_hash` })
    .where('id', '=', account.id)
    .where('password_version', '=', passwordVersion)
    .executeTakeFirstOrThrow();
  return numUpdatedRows === 1n;
}

/** End the account's access first. Its remaining rows are deleted by cascade. */
export async function deleteAccount(tx: Transaction, id: string): Promise<void> {
  await tx.sql.deleteFrom('accounts').where('id', '=', id).execute();
}

const IS_IN_QUEUE = sql<boolean>`approval <> 'approved' and disabled_at is null`;

/** The longest wait comes first. */
export function listUnapproved(db: Queryable, query: ListQuery): Promise<Page<Account>> {
  const rows = selectAccounts(db)
    .where(IS_IN_QUEUE)
    .where(contains(['search_text'], query.search))
    .orderBy('created_at')
    .orderBy('id');
  return readPage(rows, query, toAccount);
}

export async function countUnapproved(db: Queryable): Promise<number> {
  const count = db.sql.selectFrom('accounts').select((eb) => eb.fn.countAll<number>().as('total'));
  return (await count.where(IS_IN_QUEUE).executeTakeFirstOrThrow()).total;
}
