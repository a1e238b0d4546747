import { randomUUID } from 'node:crypto';
import { PosternError } from '../../base/errors.js';
import { fold } from '../../base/identifiers.js';
import type { Queryable } from '../../storage/database.js';
import type { AccountsTable, Tables } from '../../storage/tables.js';
import type { Accounts } from '../accounts/accounts.js';
import { identityColumns, replacePassword } from '../accounts/queries.js';
import type { Audit } from '../audit/audit.js';
import { labelOf } from '../people.js';
import type { ImportedGroups } from './group-import.js';
import { accountKeys, readLedger, writeLedger } from './ledger.js';
import { inBatches, type Pass } from './pass.js';
import { accountsWhere, insertAll, type StoredAccount } from './queries.js';
import type { AccountRow } from './rows.js';

interface Match {
  row: AccountRow;
  /** Its keys in the ledger, and what each stands for so far. */
  keys: [key: string, targetId: string | undefined][];
  /** The account that the row became before, under whatever name it has now. */
  known: StoredAccount | undefined;
  byEmail: StoredAccount | undefined;
  byUsername: StoredAccount | undefined;
}

async function matchAll(db: Queryable, rows: AccountRow[]): Promise<Match[]> {
  const keys = rows.map(accountKeys);
  const ledger = await readLedger(db, keys.flat());
  const index = async (column: 'id' | 'email' | 'username_key', values: string[]) =>
    new Map((await accountsWhere(db, column, values)).map((account) => [account[column], account]));
  const ids = await index('id', [...new Set([...ledger.values(), ...rows.flatMap(({ id }) => id ?? [])])]);
  const emails = await index(
    'email',
    rows.flatMap(({ email }) => email ?? []),
  );
  const usernames = await index(
    'username_key',
    rows.flatMap(({ username }) => (username === null ? [] : fold(username))),
  );
  return rows.map((row, position) => {
    const own = (keys[position] ?? []).map((key): Match['keys'][number] => [key, ledger.get(key)]);
    return {
      row,
      keys: own,
      known: [row.id, ...own.map(([, id]) => id)].map((id) => ids.get(id ?? '')).find(Boolean),
      byEmail: emails.get(row.email ?? ''),
      byUsername: usernames.get(fold(row.username ?? '')),
    };
  });
}

/** A username alone does not make two people one: with another address, it is someone else's. */
function accountOf({ row, known, byEmail, byUsername }: Match): StoredAccount | undefined {
  if (known) return known;
  const isAnothers =
    byUsername && (byEmail ? byEmail.id !== byUsername.id : row.email !== null && byUsername.email !== null);
  if (isAnothers) throw new PosternError('username_taken', { field: 'username' });
  return byEmail ?? byUsername;
}

/** What the row has and the account lacks. */
function gainsOf({ row, byEmail, byUsername }: Match, stored: StoredAccount) {
  const groups = row.groups.filter((name) => !stored.groups.includes(name));
  return {
    ...(row.email !== null && stored.email === null && !byEmail && { email: row.email }),
    ...(row.username !== null && stored.username === null && !byUsername && { username: row.username }),
    ...(row.name !== '' && stored.name === '' && { name: row.name }),
    ...(groups.length > 0 && { groups }),
  };
}

export async function importAccounts(
  pass: Pass,
  rows: AccountRow[],
  { groups, accounts, audit }: { groups: ImportedGroups; accounts: Accounts; audit: Audit },
): Promise<void> {
  const { db, tx, actor, tally, remarks } = pass;
  const firstLines = new Map<string, number>();
  // An index takes keys in order several times faster than at random, and the write lock is held meanwhile.
  const newIds = tx ? rows.map(() => randomUUID()).sort() : [];
  const entries: [string, string][] = [];

  function countAdministrator(row: AccountRow): void {
    tally.administrators += 1;
    remarks.note(row.line, 'import.note.administrator', { who: labelOf(row) });
  }

  /** Only an account that has never had a password and never been used takes one from a file. */
  async function offerPassword(row: AccountRow, stored: StoredAccount): Promise<boolean> {
    if (row.passwordHash === null || stored.password_hash !== null) return false;
    const isUnused = stored.password_version === 0 && stored.last_sign_in_at === null;
    remarks.note(row.line, isUnused ? 'import.note.firstPassword' : 'import.note.inUse', {
      who: labelOf(stored),
    });
    if (!isUnused) return false;
    tally.passwords += 1;
    if (tx) {
      await replacePassword(tx, stored.id, row.passwordHash);
      await audit.record(tx, {
        event: 'password.imported',
        actor,
        subject: { id: stored.id, label: labelOf(stored) },
      });
    }
    return true;
  }

  async function extend(match: Match, stored: StoredAccount): Promise<void> {
    const { row } = match;
    const first = firstLines.get(stored.id);
    if (first !== undefined) throw new PosternError('import_duplicate', { values: { line: first } });
    firstLines.set(stored.id, row.line);

    const who = labelOf(stored);
    const offered = gainsOf(match, stored);
    const listed = Object.entries(offered)
      .map(([field, value]) => `${field} ${value}`)
      .join('; ');
    if (listed)
      remarks.note(row.line, pass.update ? 'import.note.gains' : 'import.note.lacks', { who, gains: listed });
    if (row.disabledAt !== null && stored.disabled_at === null)
      remarks.note(row.line, 'import.note.enabled', { who });

    const gains = pass.update && listed ? offered : undefined;
    const newGroups = gains?.groups ?? [];
    await groups.ensure(newGroups);
    if (tx && gains)
      await accounts.applyChanges(
        tx,
        stored.id,
        { ...gains, groups: [...stored.groups, ...newGroups] },
        actor,
      );
    const gotPassword = await offerPassword(row, stored);
    // An address is a way in as well, by a mailed link.
    const opensConsole = groups.grantAdmin(stored.groups)
      ? gotPassword || gains?.email
      : groups.grantAdmin(newGroups);
    if (opensConsole) countAdministrator(row);
    tally.accounts[gains || gotPassword ? 'updated' : 'unchanged'] += 1;
  }

  /** Returns the new account's id, unless it stays out. */
  async function add({ row, keys }: Match): Promise<string | undefined> {
    const wasRemoved = keys.some(([, id]) => id !== undefined);
    if (wasRemoved)
      remarks.note(row.line, pass.revive ? 'import.note.revived' : 'import.note.removed', {
        who: labelOf(row),
      });
    if (wasRemoved && !pass.revive) {
      tally.accounts.skipped += 1;
      return undefined;
    }
    const id = row.id ?? newIds[tally.accounts.added] ?? '';
    await groups.ensure(row.groups);
    tally.accounts.added += 1;
    if (row.passwordHash !== null) tally.passwords += 1;
    if (groups.grantAdmin(row.groups)) {
      countAdministrator(row);
      const detail = { groups: row.groups.join(', '), source: 'import' };
      if (tx)
        await audit.record(tx, {
          event: 'account.created',
          actor,
          subject: { id, label: labelOf(row) },
          detail,
        });
    }
    return id;
  }

  await inBatches(pass, rows, async (batch) => {
    const added: AccountsTable[] = [];
    const members: Tables['group_members'][] = [];
    for (const match of await matchAll(db, batch)) {
      const { row, keys } = match;
      try {
        const stored = accountOf(match);
        if (stored) await extend(match, stored);
        const id = stored?.id ?? (await add(match));
        if (id === undefined || tx === undefined) continue;
        for (const [key, target] of keys) if (target !== id) entries.push([key, id]);
        if (stored) continue;
        added.push({
          id,
          ...identityColumns(row),
          password_hash: row.passwordHash,
          password_version: 0,
          created_at: row.createdAt ?? pass.now,
          disabled_at: row.disabledAt,
          last_sign_in_at: row.lastSignInAt ?? null,
        });
        for (const group_name of row.groups) members.push({ account_id: id, group_name });
      } catch (error) {
        if (!(error instanceof PosternError) || tx) throw error;
        remarks.refusal(row.line, error);
      }
    }
    if (tx === undefined) return;
    await insertAll(tx, 'accounts', added);
    await insertAll(tx, 'group_members', members);
  });
  if (tx) await writeLedger(tx, entries);
}
