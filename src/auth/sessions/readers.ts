import type { Config } from '../../base/config/schema.js';
import type { Database } from '../../storage/database.js';
import type { SessionsTable } from '../../storage/tables.js';
import { groupNames, permissionNames, splitNames } from '../accounts/queries.js';
import type { PersonRef } from '../people.js';
import type { PersonPrincipal } from '../principal.js';
import { groupRequiresTwoStep, isTwoStepRequired } from '../two-step/policy.js';

const SESSION_COLUMNS = [
  'sessions.id',
  'method',
  'sessions.created_at',
  'last_active_at',
  'idle_ms',
  'expires_at',
  'absolute_expires_at',
] as const;

type SessionRow = Pick<
  SessionsTable,
  'id' | 'method' | 'created_at' | 'last_active_at' | 'idle_ms' | 'expires_at' | 'absolute_expires_at'
>;

export interface FoundSession {
  row: SessionRow;
  principal: PersonPrincipal;
}

type SessionReaders = Record<PersonRef['kind'], (key: string) => Promise<FoundSession | undefined>>;

/** Each reader joins its own kind of person, so a participant's token can never be read as an account's. */
export function prepareSessionReaders(
  db: Database,
  config: Config,
  by: 'token_hash' | 'sessions.id',
): SessionReaders {
  const session = db.sql.selectFrom('sessions').where(by, '=', '');
  const readAccount = db.prepare(
    session
      .innerJoin('accounts', 'accounts.id', 'sessions.account_id')
      .select(SESSION_COLUMNS)
      .select(['accounts.id as person_id', 'email', 'username', 'name'])
      .select([groupNames.as('group_names'), permissionNames.as('permission_names')])
      .select(['is_two_step', groupRequiresTwoStep.as('group_requires')])
      .where('disabled_at', 'is', null),
  );
  const readParticipant = db.prepare(
    session
      .innerJoin('participants', 'participants.id', 'sessions.participant_id')
      .innerJoin('spaces', 'spaces.id', 'participants.space_id')
      .select(SESSION_COLUMNS)
      .select([
        'participants.id as person_id',
        'email',
        'participants.name',
        'space_id',
        'slug',
        'spaces.name as space_name',
      ])
      .where('withdrawn_at', 'is', null),
  );

  return {
    async account(key) {
      const row = await readAccount(key);
      if (row === undefined) return undefined;
      const { person_id: id, email, username, name } = row;
      const [groups, permissions] = [splitNames(row.group_names), splitNames(row.permission_names)];
      // A session begun with one factor must not gain what has since come to need two.
      if (!row.is_two_step && isTwoStepRequired(config, permissions, row.group_requires)) return undefined;
      return { row, principal: { kind: 'account', id, email, username, name, groups, permissions } };
    },
    async participant(key) {
      const row = await readParticipant(key);
      if (row === undefined) return undefined;
      const space = { id: row.space_id, slug: row.slug, name: row.space_name };
      return {
        row,
        principal: { kind: 'participant', id: row.person_id, email: row.email, name: row.name, space },
      };
    },
  };
}
