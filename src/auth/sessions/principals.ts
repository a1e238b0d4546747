import type { Config } from '../../base/config/schema.js';
import type { Queryable } from '../../storage/database.js';
import { groupNames, permissionNames, splitNames } from '../accounts/queries.js';
import type { PersonPrincipal } from '../principal.js';
import { groupRequiresTwoStep, isTwoStepRequired } from '../two-step/policy.js';
import type { SessionRow } from './store.js';

// Wherever a session is kept, its person is read from SQL on every request.

export function activeAccounts(db: Queryable) {
  return db.sql
    .selectFrom('accounts')
    .select(['accounts.id as person_id', 'email', 'username', 'name'])
    .select([groupNames.as('group_names'), permissionNames.as('permission_names')])
    .select(groupRequiresTwoStep.as('group_requires'))
    .where('disabled_at', 'is', null);
}

export function activeParticipants(db: Queryable) {
  return db.sql
    .selectFrom('participants')
    .innerJoin('spaces', 'spaces.id', 'participants.space_id')
    .select(['participants.id as person_id', 'email', 'participants.name'])
    .select(['space_id', 'slug', 'spaces.name as space_name'])
    .where('withdrawn_at', 'is', null);
}

type RowOf<Query extends (db: Queryable) => { execute(): Promise<unknown[]> }> = Awaited<
  ReturnType<ReturnType<Query>['execute']>
>[number];

export function accountPrincipal(
  config: Config,
  row: RowOf<typeof activeAccounts>,
  session: SessionRow,
): PersonPrincipal | undefined {
  const { person_id: id, email, username, name } = row;
  const [groups, permissions] = [splitNames(row.group_names), splitNames(row.permission_names)];
  // A session begun with one factor must not gain what has since come to need two.
  if (!session.is_two_step && isTwoStepRequired(config, permissions, row.group_requires)) return undefined;
  return { kind: 'account', id, email, username, name, groups, permissions };
}

export function participantPrincipal(row: RowOf<typeof activeParticipants>): PersonPrincipal {
  const space = { id: row.space_id, slug: row.slug, name: row.space_name };
  return { kind: 'participant', id: row.person_id, email: row.email, name: row.name, space };
}
