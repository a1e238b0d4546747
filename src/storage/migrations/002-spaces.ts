export function spaces(): string[] {
  return [
    `create table spaces (
      id text not null primary key,
      slug text not null unique,
      name text not null,
      search_text text not null,
      description text not null,
      state text not null,
      capacity integer,
      details text not null,
      fields text not null,
      link text,
      is_private integer not null,
      registration_limit integer,
      created_at bigint not null
    )`,

    `create table participants (
      id text not null primary key,
      space_id text not null references spaces (id) on delete cascade,
      email text not null,
      name text not null,
      search_text text not null,
      answers text not null,
      created_at bigint not null,
      confirmed_at bigint,
      last_sign_in_at bigint,
      withdrawn_at bigint
    )`,
    'create unique index participants_taking_part on participants (space_id, email) where withdrawn_at is null',
    'create index participants_by_space on participants (space_id, search_text)',
    'create index participants_by_email on participants (email)',

    'alter table sessions add column participant_id text references participants (id) on delete cascade',
    'create index sessions_by_participant on sessions (participant_id) where participant_id is not null',
    'alter table tokens add column participant_id text references participants (id) on delete cascade',
    'create index tokens_by_participant on tokens (participant_id) where participant_id is not null',
  ];
}
