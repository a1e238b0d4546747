export function imports(): string[] {
  return [
    // No foreign key: an entry is there to outlive what it points at.
    'create table imported (key text not null primary key, target_id text not null)',

    `create table uploads (
      id text not null primary key,
      session_id text not null,
      sealed text not null,
      expires_at bigint not null
    )`,
  ];
}
