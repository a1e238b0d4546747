import type { DatabaseKind } from '../database.js';
import { triggerFunction } from './trigger-function.js';

// Triggers record each change to what a session check reads, so no writer can forget to. See storage/changes.ts.

interface Watched {
  /** SQL for the id of the person, key or app that `row` is about, or "*" if it may be about anyone. */
  subject(row: string): string;
  /** SQL for whether an update counts. Taking a row's lock and noting activity do not. */
  matters(differs: (columns: string) => string): string;
  /** SQL for whether the row `held` has a unique value of the row `new`, where it may be about someone else. */
  clashes?: string;
}

const byId = (row: string): string => `${row}.id`;
const anyone = (): string => `'*'`;
const SAME_SESSION = 'held.id = new.id or held.token_hash = new.token_hash';

const WATCHED: Record<string, Watched> = {
  accounts: {
    subject: byId,
    matters: (differs) => differs('id email email_verified username name approval disabled_at'),
    clashes: 'held.email = new.email or held.username_key = new.username_key',
  },
  participants: {
    subject: byId,
    matters: (differs) => differs('id space_id email email_verified name withdrawn_at'),
    clashes: 'held.space_id = new.space_id and held.email = new.email and held.withdrawn_at is null',
  },
  sessions: {
    subject: (row) => `coalesce(${row}.account_id, ${row}.participant_id, '*')`,
    matters: (differs) =>
      `${differs('id token_hash account_id participant_id method is_two_step created_at idle_ms absolute_expires_at')}
        or new.expires_at < old.expires_at or new.last_active_at < old.last_active_at`,
    clashes: SAME_SESSION,
  },
  redis_sessions: {
    subject: (row) => `replace(replace(${row}.owner, 'account:', ''), 'participant:', '')`,
    matters: () => 'true',
    clashes: SAME_SESSION,
  },
  api_keys: {
    subject: byId,
    matters: (differs) => differs('id hash name permissions expires_at'),
    clashes: 'held.hash = new.hash or held.name_key = new.name_key',
  },
  apps: {
    subject: byId,
    matters: (differs) => differs('id name origin settings created_at'),
    clashes: 'held.origin = new.origin or held.name_key = new.name_key',
  },
  group_members: {
    subject: (row) => `${row}.account_id`,
    matters: (differs) => differs('account_id group_name'),
  },
  groups: { subject: anyone, matters: (differs) => differs('name spelling requires_two_step') },
  group_permissions: { subject: anyone, matters: (differs) => differs('group_name permission') },
  spaces: { subject: anyone, matters: (differs) => differs('id slug name') },
};

const differs = (columns: string): string =>
  columns
    .split(' ')
    .map((column) => `old.${column} is distinct from new.${column}`)
    .join(' or ');

const RECORD = 'insert into access_changes (subject)';

/** SQLite's REPLACE deletes the rows that are in its way, and fires no trigger for them. */
function beforeReplacing(table: string, { subject, clashes }: Watched): string[] {
  if (clashes === undefined) return [];
  const columns = clashes.match(/(?<=held\.)\w+/g)?.join(', ');
  const record = `${RECORD} select ${subject('held')} from ${table} held where (${clashes})`;
  return [
    `create trigger ${table}_displaced_insert before insert on ${table} begin ${record}; end`,
    `create trigger ${table}_displaced_update before update of ${columns} on ${table}
      begin ${record} and held.id <> old.id; end`,
  ];
}

/** SQLite has one writer at a time, so rows are numbered in commit order by themselves. */
function onSqlite(): string[] {
  return [
    `create table access_changes (
      position integer primary key,
      stamp bigint not null default (random() >> 11),
      subject text not null
    )`,
    ...Object.entries(WATCHED).flatMap(([table, { subject, matters }]) => [
      `create trigger ${table}_changes_insert after insert on ${table} begin ${RECORD} values (${subject('new')}); end`,
      `create trigger ${table}_changes_delete after delete on ${table} begin ${RECORD} values (${subject('old')}); end`,
      `create trigger ${table}_changes_update after update on ${table} when ${matters(differs)}
        begin ${RECORD} select ${subject('old')} union select ${subject('new')}; end`,
    ]),
    ...Object.entries(WATCHED).flatMap(([table, watched]) => beforeReplacing(table, watched)),
  ];
}

/** Advisory locks belong to the whole database, so this one names the table, and installations do not share it. */
const COMMIT_ORDER_LOCK = `${0x706f7375}, 'access_changes'::regclass::oid::integer`;
/** A transaction with more changes than this is recorded as "*", so that its commit stays short. */
const MOST_LISTED = 1000;
const COUNT = `coalesce(nullif(current_setting('postern.access_changes', true), ''), '0')::integer`;

/**
 * A copy made by logical replication leaves the sequence behind, and readers look only at the newest row. So a row that
 * did not come last is written again. Numbering by `max` alone would fail writers whose snapshot is old.
 */
const recording = (subject: Watched['subject']): string => `declare changed text; given bigint; begin
  perform pg_advisory_xact_lock(${COMMIT_ORDER_LOCK});
  for changed in select distinct unnest(case when tg_level <> 'ROW' or ${COUNT} > ${MOST_LISTED} then array['*']
    when tg_op = 'INSERT' then array[${subject('new')}] when tg_op = 'DELETE' then array[${subject('old')}]
    else array[${subject('old')}, ${subject('new')}] end)
  loop
    ${RECORD} values (changed) on conflict do nothing returning position into given;
    insert into access_changes (position, subject)
      select max(position) + 1, changed from access_changes having max(position) is distinct from given;
  end loop;
end`;

/**
 * Rows are written while the transaction commits, under a lock that it holds until others can see them. So they are
 * numbered in commit order. The lock is the last that a transaction takes. Only a migration, a restore or a TRUNCATE
 * holds it between statements.
 */
function onPostgres(): string[] {
  return [
    `create table access_changes (
      position bigint generated by default as identity primary key,
      stamp bigint not null default floor(random() * 2 ^ 52),
      subject text not null
    )`,
    `create or replace function count_access_change() returns boolean language plpgsql as $$ begin
      return set_config('postern.access_changes', (${COUNT} + 1)::text, true)::integer <= ${MOST_LISTED + 1};
    end $$`,
    ...Object.entries(WATCHED).flatMap(([table, { subject, matters }]) => {
      const atCommit = `on ${table} deferrable initially deferred for each row`;
      const record = `execute function record_${table}_change()`;
      return [
        triggerFunction(`record_${table}_change`, recording(subject)),
        `create constraint trigger changes_rows after insert or delete ${atCommit} when (count_access_change()) ${record}`,
        `create constraint trigger changes_update after update ${atCommit}
          when (case when ${matters(differs)} then count_access_change() else false end) ${record}`,
        `create trigger changes_truncate after truncate on ${table} ${record}`,
      ];
    }),
  ];
}

export function accessChanges(kind: DatabaseKind): string[] {
  return [
    ...(kind === 'sqlite' ? onSqlite() : onPostgres()),
    `insert into access_changes (subject) values ('*')`,
  ];
}
