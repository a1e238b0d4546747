import { toDataColumn } from '../auth/core/people/account-data.js';
import {
  dataKey,
  groupLedgerKey,
  ledgerKey,
  membershipKey,
  permissionKey,
  readLedger,
} from '../auth/core/people/ledger.js';
import { labelOf } from '../auth/core/people/people.js';
import { sharesGroup } from '../base/group-names.js';
import type { GroupRow } from './exported-rows.js';
import type { StoredAccount } from './queries.js';
import type { AccountRow } from './rows.js';
import type { ImportRun } from './run.js';

// An export says what was true when it was made. What has been taken away since comes back only with `revive`.
// Any other file is taken at its word.

/** Of `offered`, which pairs names with their keys in the ledger, the names that stay out. The report lists them. */
export async function lostAmong(
  { db, isExport, revive, remarks }: ImportRun,
  { line, who }: { line: number; who: string },
  offered: [name: string, key: string][],
): Promise<string[]> {
  if (!isExport || revive) return [];
  const ledger = await readLedger(
    db,
    offered.map(([, key]) => key),
  );
  const lost = offered.filter(([, key]) => ledger.has(key)).map(([name]) => name);
  if (lost.length > 0) remarks.note(line, 'import.note.lost', { who, names: lost.join(', ') });
  return lost;
}

export async function withoutLostPermissions(
  run: ImportRun,
  row: GroupRow,
  held: string[],
): Promise<GroupRow> {
  const offered = row.permissions.filter((permission) => !held.includes(permission));
  const lost = await lostAmong(
    run,
    { line: row.line, who: row.name },
    offered.map((permission) => [permission, permissionKey(row.name, permission)]),
  );
  return { ...row, permissions: row.permissions.filter((permission) => !lost.includes(permission)) };
}

/** The row without the groups that were removed, and without the groups, names and data that its account has lost. */
export async function withoutLosses(
  run: ImportRun,
  row: AccountRow,
  stored: StoredAccount | undefined,
  groupExists: (name: string) => boolean,
): Promise<AccountRow> {
  const about = { line: row.line, who: labelOf(stored ?? row) };
  const groups = await lostAmong(
    run,
    about,
    row.groups.flatMap((name): [string, string][] => {
      if (!groupExists(name)) return [[name, groupLedgerKey(name)]];
      return stored && !sharesGroup([name], stored.groups) ? [[name, membershipKey(stored.id, name)]] : [];
    }),
  );
  async function unlessLost(field: 'email' | 'username'): Promise<string | null> {
    const name = row[field];
    if (name === null || stored?.[field] !== null) return name;
    return (await lostAmong(run, about, [[name, ledgerKey('former', name)]])).length > 0 ? null : name;
  }
  const isDataOffered = stored?.data === null && toDataColumn(row.data) !== null;
  const lostData = isDataOffered ? await lostAmong(run, about, [['data', dataKey(stored.id)]]) : [];
  return {
    ...row,
    ...(lostData.length > 0 && { data: undefined }),
    email: await unlessLost('email'),
    username: await unlessLost('username'),
    groups: row.groups.filter((name) => !groups.includes(name)),
  };
}
