import { hash } from 'node:crypto';
import { groupKey } from '../../../base/group-names.js';
import { fold } from '../../../base/identifiers.js';
import type { Queryable, Transaction } from '../../../storage/database.js';
import { insertAll } from '../../../storage/insert-all.js';
import type { Identity } from './account-queries.js';

// The ledger records what each imported name became, and keeps the record after a removal. So a later import
// recognises an account that has been renamed, and can tell someone who has been removed from someone new.

/** A digest, so that the email address of someone who has been removed is not kept readable. */
export function ledgerKey(scope: string, name: string): string {
  return hash('sha256', `${scope} ${fold(name)}`, 'base64url').slice(0, 22);
}

type Names = Pick<Identity, 'email' | 'username'>;

export function accountKeys({ email, username }: Names, scope: 'account' | 'former' = 'account'): string[] {
  return [email, username].flatMap((name) => (name === null ? [] : ledgerKey(scope, name)));
}

export async function readLedger(db: Queryable, keys: string[]): Promise<Map<string, string>> {
  if (keys.length === 0) return new Map();
  const rows = await db.sql.selectFrom('imported').selectAll().where('key', 'in', keys).execute();
  return new Map(rows.map(({ key, target_id }) => [key, target_id]));
}

export function writeLedger(tx: Transaction, entries: [key: string, targetId: string][]): Promise<void> {
  const rows = entries
    .map(([key, target_id]) => ({ key, target_id }))
    .sort((a, b) => (a.key < b.key ? -1 : 1));
  return insertAll(tx, 'imported', rows, 'on conflict (key) do update set target_id = excluded.target_id');
}

/**
 * Records the names that an account gives up, so that the old system cannot bring them back. These names have a
 * scope of their own: an email address that was corrected may be someone else's, so no imported row may be matched
 * by it.
 */
export function recordFormerNames(
  tx: Transaction,
  before: Names & { id: string },
  after?: Names,
): Promise<void> {
  const kept = after ? accountKeys(after, 'former') : [];
  const given = accountKeys(before, 'former').filter((key) => !kept.includes(key));
  return writeLedger(
    tx,
    given.map((key) => [key, before.id]),
  );
}

/** Records that a person chose their own username, which therefore says nothing about who they are in another system. */
export function recordOwnUsername(tx: Transaction, username: string, accountId: string): Promise<void> {
  return writeLedger(tx, [[ledgerKey('chosen', username), accountId]]);
}

export const groupLedgerKey = (group: string): string => ledgerKey('group', groupKey(group));

export const membershipKey = (accountId: string, group: string): string =>
  ledgerKey(`member ${accountId}`, groupKey(group));

export const permissionKey = (group: string, permission: string): string =>
  ledgerKey(`permission ${groupKey(group)}`, permission);

export const claimKey = ({ kind, id }: { kind: 'account' | 'group'; id: string }, name: string): string =>
  ledgerKey(`claim ${kind} ${kind === 'group' ? groupKey(id) : id}`, name);

export const dataKey = (accountId: string): string => ledgerKey('data', accountId);

/** Records memberships, permissions, claims and data that were taken away, so that an export from before does not give them back. */
export function recordLosses(tx: Transaction, keys: string[]): Promise<void> {
  return writeLedger(
    tx,
    // Names that differ only in case have one key, and PostgreSQL refuses a statement that writes a row twice.
    [...new Set(keys)].map((key) => [key, '']),
  );
}

/** Records that something was removed, imported or not, so that an export from before does not bring it back. */
export function recordRemoval(tx: Transaction, scope: string, name: string, id: string): Promise<void> {
  return writeLedger(tx, [[ledgerKey(scope, name), id]]);
}
