export function waysIn(): string[] {
  return [
    `create table passkeys (
      id text not null primary key,
      account_id text references accounts (id) on delete cascade,
      participant_id text references participants (id) on delete cascade,
      rp_id text not null,
      credential_id text not null unique,
      public_key text not null,
      counter bigint not null,
      transports text not null,
      is_verifying integer not null,
      name text not null,
      created_at bigint not null,
      last_used_at bigint,
      check ((account_id is null) <> (participant_id is null))
    )`,
    'create index passkeys_by_account on passkeys (account_id)',
    'create index passkeys_by_participant on passkeys (participant_id)',

    `create table totp_seeds (
      account_id text not null primary key references accounts (id) on delete cascade,
      sealed text not null,
      draft_for text,
      last_step bigint not null
    )`,
    `create table recovery_codes (
      account_id text not null references accounts (id) on delete cascade,
      hash text not null,
      primary key (account_id, hash)
    )`,
    'alter table groups add column requires_two_step integer not null default 0',
    'alter table sessions add column is_two_step integer not null default 0',

    `create table invites (
      id text not null primary key,
      token_hash text not null unique references tokens (hash) on delete cascade,
      username text not null,
      username_key text not null,
      email text,
      group_names text not null,
      note text not null,
      created_by text not null,
      reach text,
      created_at bigint not null
    )`,
    'create index invites_by_username on invites (username_key)',
  ];
}
