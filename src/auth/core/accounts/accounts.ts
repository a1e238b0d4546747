import { randomUUID } from 'node:crypto';
import type { Clock } from '../../../base/clock.js';
import type { Config } from '../../../base/config/schema.js';
import { PosternError } from '../../../base/errors.js';
import { normaliseIdentifier } from '../../../base/identifiers.js';
import type { ListQuery, Page } from '../../../base/paging.js';
import type { Outbox } from '../../../mail/outbox.js';
import type { Database, Transaction } from '../../../storage/database.js';
import type { Audit, AuditRecord } from '../audit/audit.js';
import type { EndAccess } from '../ending/end-access.js';
import { requireGroupNames } from '../groups/names.js';
import { replaceMemberships } from '../groups/queries.js';
import type { Account, AccountData, AccountFields, NewAccount } from '../people/account.js';
import { changedKeys, requireData, toDataColumn } from '../people/account-data.js';
import * as queries from '../people/account-queries.js';
import { changeDirectory } from '../people/directory.js';
import { dataKey, membershipKey, recordFormerNames, recordLosses, recordRemoval } from '../people/ledger.js';
import { managedStateOf, refuseManaged, setManagedState } from '../people/managed.js';
import type { Actor } from '../people/people.js';
import { requireReach } from '../people/reach.js';
import { changeDirectoryAs, requireStanding } from '../people/standing.js';
import { twoStepStatus } from '../people/two-step-policy.js';
import type { WaysIn } from '../ways-in/ways-in.js';
import { checkIdentity, refuseTaken } from './identity.js';

interface Dependencies {
  db: Database;
  clock: Clock;
  config: Config;
  audit: Audit;
  outbox: Outbox;
  newPasswords: { hash(password: string, owner: queries.Identity): Promise<string> };
  endAccess: EndAccess;
  waysIn: WaysIn;
}

const NAME_FIELDS = ['name', 'givenName', 'familyName'] as const;
const IDENTITY_FIELDS = ['email', 'emailVerified', 'username', ...NAME_FIELDS] as const;

/** A new account that has been checked, with its password hashed, and is ready to be stored. */
export interface Draft extends queries.Identity {
  id: string;
  groups: string[];
  passwordHash: string | null;
  data?: AccountData;
}

/** A function is given the account as it is under the lock, so that it cannot undo a change made meanwhile. */
type Changes = AccountFields | ((current: Account) => AccountFields);

async function replaceData(tx: Transaction, before: Account, data: AccountData): Promise<void> {
  if (changedKeys(before.data, data) === '') return;
  await queries.updateData(tx, before.id, data);
  if (toDataColumn(data) === null) await recordLosses(tx, [dataKey(before.id)]);
}

export function createAccounts({
  db,
  clock,
  config,
  audit,
  outbox,
  newPasswords,
  endAccess,
  waysIn,
}: Dependencies) {
  /** The slow half of adding an account, kept outside any transaction. */
  async function draft(input: NewAccount): Promise<Draft> {
    const identity = checkIdentity(input);
    const groups = requireGroupNames(input.groups ?? []);
    const data = requireData(input.data);
    const passwordHash =
      input.password === undefined ? null : await newPasswords.hash(input.password, identity);
    return { ...identity, id: randomUUID(), groups, passwordHash, data };
  }

  /** Call it with the directory locked. */
  async function store(tx: Transaction, account: Draft, actor: Actor): Promise<Account> {
    const { id } = account;
    await refuseTaken(tx, account);
    await queries.insertAccount(tx, { ...account, createdAt: clock() });
    await replaceMemberships(tx, id, account.groups);
    const stored = await queries.requireAccount(tx, id);
    requireReach(actor, stored.permissions);
    const data = changedKeys({}, stored.data);
    const detail = { groups: stored.groups.join(', '), ...(data && { data }) };
    await audit.record(tx, { event: 'account.created', actor, subject: stored, detail });
    return stored;
  }

  async function add(input: NewAccount, actor: Actor): Promise<Account> {
    const account = await draft(input);
    return changeDirectoryAs(db, actor, (tx) => store(tx, account, actor));
  }

  /** Call it with the directory locked. */
  async function applyChanges(
    tx: Transaction,
    id: string,
    fields: AccountFields,
    actor: Actor,
  ): Promise<Account> {
    const before = await queries.requireAccount(tx, id);
    const neededTwoSteps = (await twoStepStatus(tx, config, before)).isRequired;
    const identity = checkIdentity(fields, before);
    if (actor.kind !== 'directory' && IDENTITY_FIELDS.some((field) => identity[field] !== before[field]))
      refuseManaged(before);
    await refuseTaken(tx, identity, id);
    await waysIn.keepingOwn(tx, actor, () => queries.updateIdentity(tx, id, identity));
    await recordFormerNames(tx, before, identity);
    if (fields.groups) await replaceMemberships(tx, id, requireGroupNames(fields.groups));
    if (fields.data !== undefined) await replaceData(tx, before, requireData(fields.data));
    const after = await queries.requireAccount(tx, id);

    requireReach(actor, [...before.permissions, ...after.permissions]);
    const left = before.groups.filter((group) => !after.groups.includes(group));
    await recordLosses(
      tx,
      left.map((group) => membershipKey(id, group)),
    );
    if (left.length > 0) await endAccess(tx, before, 'demoted');
    // Lifting the two-step requirement ends access too: a one-factor session that it only blocked must not work
    // again.
    if ((await twoStepStatus(tx, config, after)).isRequired !== neededTwoSteps)
      await endAccess(tx, before, 'twoStepRequired');
    if (after.username !== before.username) await endAccess(tx, before, 'renamed');
    if (after.email !== before.email) {
      await endAccess(tx, before, before.email && actor.id !== id ? 'emailReplaced' : 'emailChanged');
      await outbox.notify(tx, 'emailChanged', { ...after, email: before.email });
    }
    const changes = (
      [
        'email',
        ...(after.email && before.email ? ['emailVerified' as const] : []),
        'username',
        ...NAME_FIELDS,
        'groups',
      ] as const
    )
      .map((field) => [field, String(before[field] ?? ''), String(after[field] ?? '')])
      .filter(([, from, to]) => from !== to)
      .map(([field, from, to]) => [field, `${from || '∅'} → ${to || '∅'}`]);
    const data = changedKeys(before.data, after.data);
    if (data) changes.push(['data', data]);
    if (changes.length > 0) {
      await audit.record(tx, {
        event: 'account.updated',
        actor,
        subject: after,
        detail: Object.fromEntries(changes),
      });
    }
    return after;
  }

  function update(id: string, changes: Changes, actor: Actor): Promise<Account> {
    return changeDirectory(db, async (tx) => {
      const fields = typeof changes === 'function' ? changes(await queries.requireAccount(tx, id)) : changes;
      // Anyone may change their own name.
      const isOwnName =
        actor.id === id && Object.keys(fields).every((field) => NAME_FIELDS.some((own) => own === field));
      if (!isOwnName) await requireStanding(tx, actor);
      return applyChanges(tx, id, fields, actor);
    });
  }

  /** Call it with the directory locked. */
  async function applyDisabling(
    tx: Transaction,
    id: string,
    actor: Actor,
    detail: AuditRecord['detail'] = {},
  ): Promise<void> {
    const account = await queries.requireAccount(tx, id);
    requireReach(actor, account.permissions);
    if (account.disabledAt === null) {
      await queries.updateDisabledAt(tx, id, clock());
      await endAccess(tx, account, 'disabled');
    } else if ((await managedStateOf(tx, id)) === 'absent') await setManagedState(tx, id, 'barred');
    else return;
    await audit.record(tx, { event: 'account.disabled', actor, subject: account, detail });
  }

  function disable(id: string, actor: Actor): Promise<void> {
    return changeDirectory(db, (tx) => applyDisabling(tx, id, actor));
  }

  function enable(id: string, actor: Actor): Promise<void> {
    return changeDirectoryAs(db, actor, async (tx) => {
      const account = await queries.requireAccount(tx, id);
      requireReach(actor, account.permissions);
      if (account.disabledAt === null) return;
      if (account.isManaged && (await managedStateOf(tx, id)) !== 'present')
        throw new PosternError('account_left');
      await queries.updateDisabledAt(tx, id, null);
      await audit.record(tx, { event: 'account.enabled', actor, subject: account });
    });
  }

  /** Call it with the directory and the account locked. `reason` is for the audit log. */
  async function erase(
    tx: Transaction,
    account: Account,
    actor: Actor,
    reason?: 'declined' | 'own_request',
  ): Promise<void> {
    const { id } = account;
    requireReach(actor, account.permissions);
    await endAccess(tx, account, 'removed');
    await queries.deleteAccount(tx, id);
    await recordFormerNames(tx, account);
    await recordRemoval(tx, 'id', id, id);
    await audit.record(tx, { event: 'account.removed', actor, subject: account, detail: { reason } });
  }

  function remove(id: string, actor: Actor): Promise<void> {
    return changeDirectory(db, async (tx) => erase(tx, await queries.requireAccount(tx, id), actor));
  }

  async function get(id: string): Promise<Account> {
    const account = await queries.findAccount(db, id);
    if (account === undefined) throw new PosternError('account_not_found');
    return account;
  }

  /** Finds an account by its id, email address or username. */
  async function find(who: string): Promise<Account | undefined> {
    const identifier = normaliseIdentifier(who);
    return (await queries.findAccount(db, identifier)) ?? (await queries.findTyped(db, identifier))?.account;
  }

  return {
    draft,
    store,
    add,
    applyChanges,
    applyDisabling,
    update,
    disable,
    enable,
    erase,
    remove,
    get,
    find,
    list: (query: ListQuery & { group?: string | undefined } = {}): Promise<Page<Account>> =>
      queries.listAccounts(db, query),
    count: (): Promise<number> => queries.countAccounts(db),
  };
}

export type Accounts = ReturnType<typeof createAccounts>;
