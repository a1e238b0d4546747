export function sessionHome(): string[] {
  return [
    "alter table installation add column session_home text not null default 'sql'",
    'create table ended_sessions (id text not null primary key, expires_at bigint not null)',
    'create index ended_sessions_by_expiry on ended_sessions (expires_at)',
  ];
}
