import { sql } from 'kysely';
import { PosternError } from '../../../base/errors.js';
import type { Database, Queryable, Transaction } from '../../../storage/database.js';
import { publishNotes } from './feed-entries.js';

export const ADMIN_PERMISSION = 'admin';
/** The group that always exists and always grants `admin`. */
export const ADMIN_GROUP = 'admins';

function holdersOfAdmin(db: Queryable) {
  return db.sql
    .selectFrom('group_permissions')
    .innerJoin('group_members', 'group_members.group_name', 'group_permissions.group_name')
    .innerJoin('accounts', 'accounts.id', 'group_members.account_id')
    .select('accounts.id')
    .where('permission', '=', ADMIN_PERMISSION)
    .limit(1);
}

export async function hasAdministrator(db: Queryable): Promise<boolean> {
  const active = holdersOfAdmin(db).where('disabled_at', 'is', null).where('approval', '=', 'approved');
  return (await active.executeTakeFirst()) !== undefined;
}

/** Those who are not disabled. */
export async function administratorIds(db: Queryable): Promise<string[]> {
  const rows = await holdersOfAdmin(db).clearLimit().distinct().where('disabled_at', 'is', null).execute();
  return rows.map(({ id }) => id);
}

async function refuseUnapprovedAdministrator(db: Queryable): Promise<void> {
  if (await holdersOfAdmin(db).where('approval', '<>', 'approved').executeTakeFirst())
    throw new PosternError('unapproved_administrator');
}

/**
 * Locks the directory, so that changes to accounts, groups and permissions take turns. Take this lock before any
 * other.
 */
export async function lockDirectory(tx: Transaction): Promise<void> {
  await tx.sql.updateTable('installation').set({ secret_fingerprint: sql`secret_fingerprint` }).execute();
}

/**
 * The transaction for every change to accounts and groups. It is rolled back if it would leave no
 * administrator, or put an unapproved account in a group with `admin`, by whatever route. Since such changes take
 * turns, that also holds under a race.
 */
export function changeDirectory<Result>(
  db: Database,
  work: (tx: Transaction) => Promise<Result>,
): Promise<Result> {
  return db.transaction(async (tx) => {
    await lockDirectory(tx);
    const hadAdministrator = await hasAdministrator(tx);
    const result = await work(tx);
    if (hadAdministrator && !(await hasAdministrator(tx))) throw new PosternError('last_administrator');
    await refuseUnapprovedAdministrator(tx);
    await publishNotes(tx);
    return result;
  });
}
