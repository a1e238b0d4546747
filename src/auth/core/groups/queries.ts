import { sql } from 'kysely';
import { groupKey } from '../../../base/group-names.js';
import type { ListQuery, Page } from '../../../base/paging.js';
import type { Queryable, Transaction } from '../../../storage/database.js';
import { memberCount } from '../../../storage/headcounts.js';
import { readPage } from '../../../storage/listing.js';
import { contains } from '../../../storage/search.js';
import { splitNames } from '../people/account-queries.js';
import { lookAlikeCheck } from './look-alikes.js';

export interface Group {
  name: string;
  description: string;
  permissions: string[];
  requiresTwoStep: boolean;
  memberCount: number;
}

const spelling = sql<string>`coalesce(groups.spelling, groups.name)`;

function selectGroups(db: Queryable) {
  return db.sql
    .selectFrom('groups')
    .select([
      spelling.as('name'),
      'description',
      'requires_two_step',
      sql<
        string | null
      >`(select string_agg(permission, ',') from group_permissions where group_name = groups.name)`.as(
        'permissions',
      ),
      memberCount(db).as('memberCount'),
    ]);
}

type GroupRow = Pick<Group, 'name' | 'description' | 'memberCount'> & {
  permissions: string | null;
  requires_two_step: number;
};

function toGroup({ requires_two_step, ...row }: GroupRow): Group {
  return { ...row, permissions: splitNames(row.permissions), requiresTwoStep: requires_two_step === 1 };
}

export async function findGroup(db: Queryable, name: string): Promise<Group | undefined> {
  const row = await selectGroups(db).where('groups.name', '=', groupKey(name)).executeTakeFirst();
  return row && toGroup(row);
}

export function listGroups(db: Queryable, query: ListQuery): Promise<Page<Group>> {
  const rows = selectGroups(db)
    .where(contains(['groups.name', 'spelling', 'description'], query.search))
    .orderBy('groups.name');
  return readPage(rows, query, toGroup);
}

export async function allGroupNames(db: Queryable): Promise<string[]> {
  const rows = await db.sql.selectFrom('groups').select(spelling.as('name')).orderBy('groups.name').execute();
  return rows.map((row) => row.name);
}

/** The stored spelling of each of these groups that exists, by its key. */
async function spellingsOf(db: Queryable, names: string[]): Promise<Map<string, string>> {
  if (names.length === 0) return new Map();
  const rows = await db.sql
    .selectFrom('groups')
    .select(['name', spelling.as('spelled')])
    .where('name', 'in', names.map(groupKey))
    .execute();
  return new Map(rows.map(({ name, spelled }) => [name, spelled]));
}

/** A group that exists gets its stored spelling, and any other keeps the one given. */
export async function asSpelled(db: Queryable, names: string[]): Promise<string[]> {
  const stored = await spellingsOf(db, names);
  return names.map((name) => stored.get(groupKey(name)) ?? name).sort();
}

export async function missingGroups(db: Queryable, names: string[]): Promise<string[]> {
  const stored = await spellingsOf(db, names);
  return names.filter((name) => !stored.has(groupKey(name)));
}

export async function memberIdsOf(db: Queryable, name: string): Promise<string[]> {
  const rows = await db.sql
    .selectFrom('group_members')
    .select('account_id')
    .where('group_name', '=', groupKey(name))
    .execute();
  return rows.map((row) => row.account_id);
}

/** Every permission that any member has, through this group or another. */
export async function permissionsOfMembers(db: Queryable, name: string): Promise<string[]> {
  const rows = await db.sql
    .selectFrom('group_members as here')
    .innerJoin('group_members as anywhere', 'anywhere.account_id', 'here.account_id')
    .innerJoin('group_permissions', 'group_permissions.group_name', 'anywhere.group_name')
    .select('permission')
    .distinct()
    .where('here.group_name', '=', groupKey(name))
    .execute();
  return rows.map((row) => row.permission);
}

export async function claimNamesOf(db: Queryable, name: string): Promise<string[]> {
  const rows = await db.sql
    .selectFrom('group_claims')
    .select('name')
    .where('group_name', '=', groupKey(name))
    .execute();
  return rows.map((row) => row.name);
}

export async function saveGroup(
  tx: Transaction,
  { name, description, permissions, requiresTwoStep }: Omit<Group, 'memberCount'>,
): Promise<void> {
  const key = groupKey(name);
  const settings = { spelling: name, description, requires_two_step: Number(requiresTwoStep) };
  await tx.sql
    .insertInto('groups')
    .values({ name: key, ...settings })
    .onConflict((conflict) => conflict.column('name').doUpdateSet(settings))
    .execute();
  // A row that stays is left alone: to the feed of accounts, writing it again would be a change of every member.
  const held = tx.sql.deleteFrom('group_permissions').where('group_name', '=', key);
  await (permissions.length > 0 ? held.where('permission', 'not in', permissions) : held).execute();
  for (const permission of permissions) {
    await tx.sql
      .insertInto('group_permissions')
      .values({ group_name: key, permission })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }
}

export async function deleteGroup(tx: Transaction, name: string): Promise<void> {
  await tx.sql.deleteFrom('groups').where('name', '=', groupKey(name)).execute();
}

/** Groups that do not exist yet are created, with no permissions. */
export async function ensureGroups(tx: Transaction, names: string[]): Promise<void> {
  const missing = await missingGroups(tx, names);
  if (missing.length === 0) return;
  const refuseLookAlike = lookAlikeCheck(await allGroupNames(tx));
  for (const name of missing) {
    refuseLookAlike(name, 'groups');
    await tx.sql
      .insertInto('groups')
      .values({ name: groupKey(name), spelling: name, description: '' })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }
}

export async function replaceMemberships(tx: Transaction, accountId: string, names: string[]): Promise<void> {
  const held = tx.sql.deleteFrom('group_members').where('account_id', '=', accountId);
  await (names.length > 0 ? held.where('group_name', 'not in', names.map(groupKey)) : held).execute();
  await ensureGroups(tx, names);
  for (const name of names) {
    await tx.sql
      .insertInto('group_members')
      .values({ account_id: accountId, group_name: groupKey(name) })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }
}
