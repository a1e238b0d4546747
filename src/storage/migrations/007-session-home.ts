export function sessionHome(): string[] {
  return [
    "alter table installation add column session_home text not null default 'sql'",
    `create table redis_sessions (
      id text not null primary key,
      owner text not null,
      token_hash text not null unique,
      expires_at bigint not null
    )`,
    'create index redis_sessions_by_owner on redis_sessions (owner)',
    'create index redis_sessions_by_expiry on redis_sessions (expires_at)',
  ];
}
