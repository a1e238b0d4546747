import { sql } from 'kysely';
import type { Config } from '../../../base/config/schema.js';
import type { Queryable } from '../../../storage/database.js';
import { effectivePermissions, mustWait, standingOf } from '../people/approval.js';
import type { PersonPrincipal } from '../people/principal.js';
import { isTwoStepRequired } from '../people/two-step-policy.js';
import type { SessionRow } from './store.js';

// Wherever a session is kept, its person is read from SQL. Checks are cached, so a trigger has to watch every table and
// column that is read here: see storage/changes.ts.

/** "group;flag;permission" for each grant, joined by commas. No name holds a semicolon or a comma. */
const grants = sql<string | null>`(
  select string_agg(coalesce(g.spelling, g.name) || ';' || g.requires_two_step || ';' || coalesce(p.permission, ''), ',')
  from group_members m join groups g on g.name = m.group_name
  left join group_permissions p on p.group_name = m.group_name where m.account_id = accounts.id)`;

function readGrants(joined: string | null) {
  const [groups, permissions]: [string[], string[]] = [[], []];
  let requiresTwoStep = 0;
  for (const grant of joined?.split(',') ?? []) {
    const [group = '', flag, permission] = grant.split(';');
    if (!groups.includes(group)) groups.push(group);
    if (permission && !permissions.includes(permission)) permissions.push(permission);
    if (flag === '1') requiresTwoStep = 1;
  }
  return { groups: groups.sort(), permissions: permissions.sort(), requiresTwoStep };
}

export function activeAccounts(db: Queryable) {
  return db.sql
    .selectFrom('accounts')
    .select(['accounts.id as person_id', 'email', 'email_verified', 'username', 'name', grants.as('grants')])
    .select('approval')
    .where('disabled_at', 'is', null);
}

export function activeParticipants(db: Queryable) {
  return db.sql
    .selectFrom('participants')
    .innerJoin('spaces', 'spaces.id', 'participants.space_id')
    .select(['participants.id as person_id', 'email', 'email_verified', 'participants.name'])
    .select(['space_id', 'slug', 'spaces.name as space_name'])
    .where('withdrawn_at', 'is', null);
}

type RowOf<Query extends (db: Queryable) => { execute(): Promise<unknown[]> }> = Awaited<
  ReturnType<ReturnType<Query>['execute']>
>[number];

export function accountPrincipal(
  config: Config,
  row: RowOf<typeof activeAccounts>,
  session: Pick<SessionRow, 'is_two_step'>,
): PersonPrincipal | undefined {
  const { person_id: id, email, username, name } = row;
  const standing = standingOf(row.approval);
  if (mustWait(config, standing)) return undefined;
  const { groups, permissions: granted, requiresTwoStep } = readGrants(row.grants);
  const permissions = effectivePermissions(row.approval, granted);
  // One-factor sessions are ended when two-step sign-in becomes required. This check covers an instance with other
  // settings.
  if (!session.is_two_step && isTwoStepRequired(config, permissions, requiresTwoStep)) return undefined;
  const emailVerified = email !== null && row.email_verified === 1;
  return {
    kind: 'account',
    id,
    email,
    emailVerified,
    username,
    name,
    groups,
    permissions,
    isApproved: standing.isApproved,
  };
}

export function participantPrincipal(row: RowOf<typeof activeParticipants>): PersonPrincipal {
  const space = { id: row.space_id, slug: row.slug, name: row.space_name };
  return {
    kind: 'participant',
    id: row.person_id,
    email: row.email,
    emailVerified: row.email_verified === 1,
    name: row.name,
    space,
  };
}
