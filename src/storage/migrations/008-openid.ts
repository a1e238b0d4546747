export function openId(): string[] {
  return [
    // A client has no origin, and SQLite cannot drop a "not null", so the table is made again.
    `create table apps_and_clients (
      id text not null primary key,
      name text not null,
      name_key text not null unique,
      origin text unique,
      secret_hash text,
      settings text not null,
      created_at bigint not null
    )`,
    `insert into apps_and_clients (id, name, name_key, origin, settings, created_at)
      select id, name, name_key, origin, settings, created_at from apps`,
    'drop table apps',
    'alter table apps_and_clients rename to apps',

    'alter table sessions add column second_factor text',

    `create table oidc_keys (
      id text not null primary key,
      sealed text not null,
      created_at bigint not null,
      published_until bigint
    )`,

    `create table oidc_grants (
      id text not null primary key,
      app_id text not null references apps (id) on delete cascade,
      account_id text not null references accounts (id) on delete cascade,
      session_id text not null,
      scope text not null,
      is_offline integer not null,
      is_two_step integer not null,
      created_at bigint not null,
      expires_at bigint not null
    )`,
    'create index oidc_grants_by_account on oidc_grants (account_id)',
    'create index oidc_grants_by_session on oidc_grants (session_id)',
    'create index oidc_grants_by_expiry on oidc_grants (expires_at)',

    `create table oidc_tokens (
      hash text not null primary key,
      kind text not null,
      app_id text not null references apps (id) on delete cascade,
      grant_id text,
      payload text not null,
      expires_at bigint not null,
      used_at bigint
    )`,
    'create index oidc_tokens_by_grant on oidc_tokens (grant_id)',
    'create index oidc_tokens_by_expiry on oidc_tokens (expires_at)',

    `create table oidc_consents (
      account_id text not null references accounts (id) on delete cascade,
      app_id text not null references apps (id) on delete cascade,
      scope text not null,
      created_at bigint not null,
      primary key (account_id, app_id)
    )`,

    `create table oidc_sign_ins (
      sid text not null primary key,
      app_id text not null references apps (id) on delete cascade,
      account_id text not null,
      session_id text,
      attempts integer not null,
      next_attempt_at bigint,
      expires_at bigint not null,
      unique (session_id, app_id)
    )`,
    'create index oidc_sign_ins_by_account on oidc_sign_ins (account_id)',
    'create index oidc_sign_ins_by_attempt on oidc_sign_ins (next_attempt_at)',
  ];
}
