import { accountKeys, ledgerKey, readLedger } from '../auth/core/people/ledger.js';
import { labelOf } from '../auth/core/people/people.js';
import { PosternError } from '../base/errors.js';
import { fold } from '../base/identifiers.js';
import type { Queryable } from '../storage/database.js';
import { accountsWhere, type StoredAccount } from './queries.js';
import type { AccountRow } from './rows.js';

/** What the email address or the username of a row leads to. */
interface Lead {
  field: 'email' | 'username';
  /** Its key in the ledger. */
  key: string;
  /** The account that has it now. */
  holder: StoredAccount | undefined;
  /** The account that had it in an earlier import, under whatever name it has now. */
  known: StoredAccount | undefined;
  /** Whether the account that had it, in an earlier import or otherwise, has been removed. */
  wasRemoved: boolean;
  /** Whether its holder chose it, at sign-up or from an invite. */
  isChosen: boolean;
}

export interface Match {
  row: AccountRow;
  byId: StoredAccount | undefined;
  /** Whether an account with the row's id has been removed. */
  wasIdRemoved: boolean;
  leads: Lead[];
}

export async function matchAll(db: Queryable, rows: AccountRow[]): Promise<Match[]> {
  const index = async (column: 'id' | 'email' | 'username_key', values: string[]) =>
    new Map((await accountsWhere(db, column, values)).map((account) => [account[column], account]));
  const namesIn = (field: Lead['field']): string[] => rows.flatMap((row) => row[field] ?? []).map(fold);
  const holders = {
    email: await index('email', namesIn('email')),
    username: await index('username_key', namesIn('username')),
  };
  const ledger = await readLedger(
    db,
    rows.flatMap((row) => [
      ...accountKeys(row),
      ...accountKeys(row, 'former'),
      ...(row.username && holders.username.has(fold(row.username))
        ? [ledgerKey('chosen', row.username)]
        : []),
      ...(row.id ? [ledgerKey('id', row.id)] : []),
    ]),
  );
  const ids = await index('id', [...new Set([...ledger.values(), ...rows.flatMap(({ id }) => id ?? [])])]);

  function leadOf(field: Lead['field'], name: string | null): Lead | [] {
    if (name === null) return [];
    const key = ledgerKey('account', name);
    const known = ids.get(ledger.get(key) ?? '');
    const earlierId = ledger.get(key) ?? ledger.get(ledgerKey('former', name));
    const holder = holders[field].get(fold(name));
    return {
      field,
      key,
      holder,
      known,
      wasRemoved: earlierId !== undefined && !ids.has(earlierId),
      isChosen: holder !== undefined && ledger.get(ledgerKey('chosen', name)) === holder.id,
    };
  }

  return rows.map((row) => ({
    row,
    byId: ids.get(row.id ?? ''),
    wasIdRemoved: row.id !== undefined && ledger.has(ledgerKey('id', row.id)),
    leads: [leadOf('email', row.email), leadOf('username', row.username)].flat(),
  }));
}

/**
 * The one account that a row is about, if it exists. A wrong match hands one person's account to another,
 * so the row is refused unless all that it says agrees. An id outranks what a name once stood for.
 */
export function accountOf({ byId, leads }: Match): StoredAccount | undefined {
  const [stored, ...others] = [
    byId,
    ...leads.map(({ holder }) => holder),
    ...(byId ? [] : leads.map(({ known }) => known)),
  ].filter((account) => account !== undefined);
  if (stored === undefined) return undefined;

  const another = others.find(({ id }) => id !== stored.id);
  if (another)
    throw new PosternError('import_two_accounts', {
      values: { first: labelOf(stored), second: labelOf(another) },
    });
  // A name that the account had in an earlier import is no contradiction: it has been changed since.
  const differing = leads.find(({ field, holder, known }) => stored[field] !== null && !holder && !known);
  if (differing && !byId)
    throw new PosternError(`import_other_${differing.field}`, {
      values: { username: stored.username ?? '', who: labelOf(stored) },
    });
  // Otherwise whoever took a name first would get the groups of the person whose name it is in the file.
  if (!byId && leads.every(({ isChosen, known }) => isChosen && !known))
    throw new PosternError('import_chosen_username', { values: { who: labelOf(stored) } });
  return stored;
}
