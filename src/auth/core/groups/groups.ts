import { PosternError } from '../../../base/errors.js';
import { groupKey } from '../../../base/group-names.js';
import type { ListQuery, Page } from '../../../base/paging.js';
import { requireText } from '../../../base/text.js';
import type { Database, Queryable, Transaction } from '../../../storage/database.js';
import type { Audit } from '../audit/audit.js';
import { ADMIN_GROUP, ADMIN_PERMISSION, changeDirectory } from '../people/directory.js';
import { recordRemoval } from '../people/ledger.js';
import type { Actor } from '../people/people.js';
import { requireReach } from '../people/reach.js';
import { changeDirectoryAs } from '../people/standing.js';
import { lookAlikeCheck } from './look-alikes.js';
import { requireGroupName, requirePermissions } from './names.js';
import {
  allGroupNames,
  claimNamesOf,
  findGroup,
  type Group,
  listGroups,
  missingGroups,
  permissionsOfMembers,
} from './queries.js';
import type { WriteGroup } from './write-group.js';

/** A field that an update leaves out keeps its value. */
type GroupFields = Pick<Group, 'name'> & Partial<Omit<Group, 'memberCount'>>;

export async function requireGroup(db: Queryable, name: string): Promise<Group> {
  const group = await findGroup(db, name);
  if (group === undefined) throw new PosternError('group_not_found');
  return group;
}

/**
 * Lifting the two-step requirement weakens every member's account, and apps give roles by a group's spelling and
 * claims. To change any of these, an API key needs the right to change each member.
 */
export async function requireReachOfMembers(tx: Transaction, actor: Actor, name: string): Promise<void> {
  if (actor.kind === 'service') requireReach(actor, await permissionsOfMembers(tx, name));
}

/** Only the spelling of a name can change: apps' rules and invites find the group by its key. */
function requireRespelling({ name }: Group, typed: string): string {
  const spelling = requireGroupName(typed);
  if (groupKey(spelling) !== groupKey(name))
    throw new PosternError('group_renamed', { field: 'name', values: { group: name } });
  if (name === ADMIN_GROUP && spelling !== name)
    throw new PosternError('group_spelling_fixed', { field: 'name' });
  return spelling;
}

export function createGroups({
  db,
  audit,
  writeGroup,
}: {
  db: Database;
  audit: Audit;
  writeGroup: WriteGroup;
}) {
  async function save(
    tx: Transaction,
    { name, ...typed }: GroupFields,
    before: Group | undefined,
    actor: Actor,
  ): Promise<void> {
    const description = requireText(typed.description ?? before?.description ?? '', {
      field: 'description',
      maxLength: 200,
    });
    const permissions = requirePermissions(typed.permissions ?? before?.permissions ?? []);
    const requiresTwoStep = Boolean(typed.requiresTwoStep ?? before?.requiresTwoStep);
    requireReach(actor, [...(before?.permissions ?? []), ...permissions]);
    const isRespelled = before !== undefined && before.name !== name;
    const refuseLookAlike = lookAlikeCheck(await allGroupNames(tx));
    refuseLookAlike(name, 'name');
    if (isRespelled || (before?.requiresTwoStep && !requiresTwoStep))
      await requireReachOfMembers(tx, actor, name);
    if (name === ADMIN_GROUP && !permissions.includes(ADMIN_PERMISSION)) {
      throw new PosternError('group_built_in', { field: 'permissions' });
    }
    await writeGroup(tx, name, { name, description, permissions, requiresTwoStep });
    await audit.record(tx, {
      event: before ? 'group.updated' : 'group.created',
      actor,
      subject: { label: name },
      detail: {
        name: isRespelled ? `${before.name} → ${name}` : undefined,
        permissions: permissions.join(', '),
        twoStep: requiresTwoStep ? 'required' : undefined,
      },
    });
  }

  function add(fields: GroupFields, actor: Actor): Promise<void> {
    return changeDirectoryAs(db, actor, async (tx) => {
      const name = requireGroupName(fields.name);
      if (await findGroup(tx, name)) throw new PosternError('group_taken', { field: 'name' });
      await save(tx, { ...fields, name }, undefined, actor);
    });
  }

  /** `name` finds the group, however it is spelled. Only `spelling` respells it. */
  function update(
    { spelling, ...fields }: GroupFields & { spelling?: string | undefined },
    actor: Actor,
  ): Promise<void> {
    return changeDirectoryAs(db, actor, async (tx) => {
      const before = await requireGroup(tx, fields.name);
      const name = spelling === undefined ? before.name : requireRespelling(before, spelling);
      await save(tx, { ...fields, name }, before, actor);
    });
  }

  function remove(typed: string, actor: Actor): Promise<void> {
    return changeDirectory(db, async (tx) => {
      const { name, memberCount, permissions, requiresTwoStep } = await requireGroup(tx, typed);
      if (name === ADMIN_GROUP) throw new PosternError('group_built_in');
      requireReach(actor, permissions);
      if (requiresTwoStep || (await claimNamesOf(tx, name)).length > 0)
        await requireReachOfMembers(tx, actor, name);
      await writeGroup(tx, name, undefined);
      await recordRemoval(tx, 'group', groupKey(name), name);
      await audit.record(tx, {
        event: 'group.removed',
        actor,
        subject: { label: name },
        detail: { members: memberCount },
      });
    });
  }

  return {
    add,
    update,
    remove,
    get: (name: string): Promise<Group> => requireGroup(db, name),
    list: (query: ListQuery = {}): Promise<Page<Group>> => listGroups(db, query),
    names: (): Promise<string[]> => allGroupNames(db),
    missing: (names: string[]): Promise<string[]> => missingGroups(db, names),
  };
}

export type Groups = ReturnType<typeof createGroups>;
