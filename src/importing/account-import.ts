import { randomUUID } from 'node:crypto';
import type { Accounts } from '../auth/core/accounts/accounts.js';
import type { Audit } from '../auth/core/audit/audit.js';
import type { Claims } from '../auth/core/claims/claim.js';
import type { CustomClaims } from '../auth/core/claims/claims.js';
import { insertClaims } from '../auth/core/claims/queries.js';
import type { AccountFields } from '../auth/core/people/account.js';
import { toDataColumn } from '../auth/core/people/account-data.js';
import { type Identity, identityColumns, replacePassword } from '../auth/core/people/account-queries.js';
import { writeLedger } from '../auth/core/people/ledger.js';
import { labelOf } from '../auth/core/people/people.js';
import { PosternError } from '../base/errors.js';
import { groupKey, sharesGroup } from '../base/group-names.js';
import type { MessageKey } from '../base/messages/catalogue.js';
import { insertAll } from '../storage/insert-all.js';
import type { AccountsTable, Tables } from '../storage/tables.js';
import { accountOf, type Match, matchAll } from './account-match.js';
import { offerClaims } from './claim-import.js';
import type { ImportedGroups } from './group-import.js';
import { withoutLosses } from './losses.js';
import { enabledAdministratorIds, type StoredAccount } from './queries.js';
import type { AccountRow } from './rows.js';
import { forEachChunk, type ImportRun } from './run.js';

/** What the row has and the account lacks. */
function gainsOf(row: AccountRow, stored: StoredAccount): AccountFields {
  const groups = row.groups.filter((name) => !sharesGroup([name], stored.groups));
  const own = {
    ...(groups.length > 0 && { groups }),
    ...(stored.data === null && toDataColumn(row.data) !== null && { data: row.data }),
  };
  if (stored.managed_state !== null) return own;
  // The parts of another name would contradict the account's own.
  const isSameName = [row.name, ''].includes(stored.name);
  return {
    ...(row.email !== null && stored.email === null && { email: row.email }),
    ...(row.username !== null && stored.username === null && { username: row.username }),
    ...(row.name !== '' && stored.name === '' && { name: row.name }),
    ...(isSameName && row.givenName !== null && stored.given_name === null && { givenName: row.givenName }),
    ...(isSameName &&
      row.familyName !== null &&
      stored.family_name === null && { familyName: row.familyName }),
    ...own,
  };
}

export async function importAccounts(
  run: ImportRun,
  rows: AccountRow[],
  {
    groups,
    accounts,
    audit,
    claims,
  }: { groups: ImportedGroups; accounts: Accounts; audit: Audit; claims: CustomClaims },
): Promise<void> {
  const { db, tx, actor, tally, remarks } = run;
  const firstLines = new Map<string, number>();
  // An index takes keys in order several times faster than at random, and the write lock is held meanwhile.
  const newIds = tx ? rows.map(() => randomUUID()).sort() : [];
  const entries: [string, string][] = [];

  /** The administrators whom the file disables, with their lines. */
  const shutAdministrators = new Map<string, number>();
  let addsAdministrator = false;

  function countAdministrator(line: number, who: string): void {
    tally.administratorNames.push(who);
    remarks.note(line, 'import.note.administrator', { who });
  }

  /** The transaction would be refused at its end, with no word of the line. */
  function refuseUnapprovedAdministrator(approval: AccountRow['approval'], gained: string[]): void {
    if ((approval ?? 'approved') !== 'approved' && groups.grantAdmin(gained))
      throw new PosternError('unapproved_administrator');
  }

  /**
   * An existing account takes a password from a file only if it has never had one and has never been used. The
   * `update` option is needed too if the account opens the console, or if only a username ties the row to the
   * account, since the row may be a namesake's.
   */
  function passwordBar({ row, byId }: Match, stored: StoredAccount): MessageKey | undefined {
    if (stored.managed_state !== null) return 'import.note.managed';
    if (stored.password_version !== 0 || stored.last_sign_in_at !== null) return 'import.note.inUse';
    if (run.update) return undefined;
    if (groups.grantAdmin(stored.groups)) return 'import.note.adminPassword';
    // Anyone may have typed an email address that the old system never verified.
    const isSameEmail = row.emailVerified && row.email === stored.email;
    return byId || isSameEmail ? undefined : 'import.note.namesake';
  }

  async function offerPassword(match: Match, stored: StoredAccount): Promise<boolean> {
    const { row } = match;
    if (row.passwordHash === null || stored.password_hash !== null) return false;
    const bar = passwordBar(match, stored);
    remarks.note(row.line, bar ?? 'import.note.firstPassword', { who: labelOf(stored) });
    if (bar) return false;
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

  /** A name is recorded only for the account that has it, and never taken from one that still exists. */
  function record({ leads }: Match, id: string, gained: Partial<Identity> | undefined): void {
    for (const { field, key, holder, known } of leads) {
      if (tx && !known && (holder || gained?.[field])) entries.push([key, id]);
    }
  }

  /** What was shut off in the old system must open nothing here. */
  async function disable(match: Match, stored: StoredAccount): Promise<void> {
    const { line } = match.row;
    remarks.note(line, 'import.note.disabled', { who: labelOf(stored) });
    record(match, stored.id, undefined);
    if (groups.grantAdmin(stored.groups)) shutAdministrators.set(stored.id, line);
    if (tx) await accounts.applyDisabling(tx, stored.id, actor);
    tally.accounts.updated += 1;
    tally.disabled += 1;
  }

  /** The transaction would be refused at its end. The preview should say so, and say which line does it. */
  async function keepAnAdministrator(): Promise<void> {
    const [line] = shutAdministrators.values();
    if (line === undefined || tx || addsAdministrator) return;
    if ((await enabledAdministratorIds(db)).every((id) => shutAdministrators.has(id)))
      remarks.problem(line, 'import.fault.lastAdministrator');
  }

  async function extend(match: Match, stored: StoredAccount): Promise<void> {
    const { row } = match;
    const first = firstLines.get(stored.id);
    if (first !== undefined) throw new PosternError('import_duplicate', { values: { line: first } });
    firstLines.set(stored.id, row.line);

    const who = labelOf(stored);
    if (row.id !== undefined && row.id !== stored.id)
      remarks.note(row.line, 'import.note.otherId', { who, id: stored.id, exported: row.id });
    // An account that only the directory has disabled would be enabled again on its return.
    const mayOpen = stored.disabled_at === null || stored.managed_state === 'absent';
    if (row.disabledAt !== null && mayOpen) return disable(match, stored);
    if (run.update && row.disabledAt === null && stored.disabled_at !== null)
      remarks.note(row.line, 'import.note.staysDisabled', { who });

    const offered = gainsOf(row, stored);
    const listed = Object.entries(offered)
      .map(([field, value]) => (field === 'data' ? field : `${field} ${value}`))
      .join('; ');
    if (listed)
      remarks.note(row.line, run.update ? 'import.note.gains' : 'import.note.lacks', { who, gains: listed });

    const gains = run.update && listed ? offered : undefined;
    if (gains?.username) remarks.note(row.line, 'import.note.username', { who, username: gains.username });
    record(match, stored.id, gains);
    const newGroups = gains?.groups ?? [];
    await groups.ensure(newGroups);
    refuseUnapprovedAdministrator(stored.approval, newGroups);
    if (tx && gains)
      await accounts.applyChanges(
        tx,
        stored.id,
        {
          ...gains,
          ...(gains.email && { emailVerified: row.emailVerified }),
          groups: [...stored.groups, ...newGroups],
        },
        actor,
      );
    const gotClaims = await offerClaims(run, claims, stored.id, { ...row, who });
    const gotPassword = await offerPassword(match, stored);
    // An email address is a way in as well, by a mailed link.
    const opensConsole = groups.grantAdmin(stored.groups)
      ? gotPassword || gains?.email
      : groups.grantAdmin(newGroups);
    addsAdministrator ||= stored.disabled_at === null && groups.grantAdmin(newGroups);
    if (opensConsole) countAdministrator(row.line, who);
    tally.accounts[gains || gotPassword || gotClaims ? 'updated' : 'unchanged'] += 1;
  }

  /** Whoever has the name of someone who was removed does not inherit that person's row. */
  function staysOut({ row, byId, wasIdRemoved, leads }: Match): boolean {
    if (byId || !(wasIdRemoved || leads.some(({ wasRemoved }) => wasRemoved))) return false;
    const who = labelOf(row);
    const heir = leads.map(({ holder, known }) => holder ?? known).find(Boolean);
    if (heir && !run.revive) remarks.note(row.line, 'import.note.heir', { who, heir: labelOf(heir) });
    else remarks.note(row.line, run.revive ? 'import.note.revived' : 'import.note.removed', { who });
    if (!run.revive) tally.accounts.skipped += 1;
    return !run.revive;
  }

  /** Returns the new account's id. */
  async function add(match: Match): Promise<string> {
    const { row } = match;
    const id = row.id ?? newIds[tally.accounts.added] ?? '';
    record(match, id, row);
    await groups.ensure(row.groups);
    refuseUnapprovedAdministrator(row.approval, row.groups);
    tally.accounts.added += 1;
    if (row.passwordHash !== null) tally.passwords += 1;
    if (row.disabledAt !== null) tally.disabled += 1;
    if (groups.grantAdmin(row.groups)) {
      addsAdministrator ||= row.disabledAt === null;
      countAdministrator(row.line, labelOf(row));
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

  await forEachChunk(run, rows, async (batch) => {
    const added: AccountsTable[] = [];
    const members: Tables['group_members'][] = [];
    const held: [id: string, claims: Claims][] = [];
    for (const match of await matchAll(db, batch)) {
      if (staysOut(match)) continue;
      try {
        const stored = accountOf(match);
        const row = await withoutLosses(run, match.row, stored, groups.exists);
        if (stored) {
          await extend({ ...match, row }, stored);
          continue;
        }
        if (row.isRemoved) {
          remarks.note(row.line, 'import.note.deleted', { who: labelOf(row) });
          tally.accounts.skipped += 1;
          continue;
        }
        const id = await add({ ...match, row });
        if (tx === undefined) continue;
        added.push({
          id,
          ...identityColumns(row),
          password_hash: row.passwordHash,
          managed_state: null,
          password_version: 0,
          created_at: row.createdAt ?? run.now,
          disabled_at: row.disabledAt,
          approval: row.approval ?? 'approved',
          last_sign_in_at: row.lastSignInAt ?? null,
          data: toDataColumn(row.data),
          language: row.language ?? null,
          last_language: null,
        });
        if (row.claims) held.push([id, row.claims]);
        for (const name of row.groups) members.push({ account_id: id, group_name: groupKey(name) });
      } catch (error) {
        if (!(error instanceof PosternError) || tx) throw error;
        remarks.refusal(match.row.line, error);
      }
    }
    if (tx === undefined) return;
    await insertAll(tx, 'accounts', added);
    await insertAll(tx, 'group_members', members);
    await insertClaims(tx, 'account', held);
  });
  await keepAnAdministrator();
  if (tx) await writeLedger(tx, entries);
}
