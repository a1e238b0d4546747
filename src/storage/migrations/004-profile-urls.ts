export function profileUrls(): string[] {
  return [
    `create table profile_urls (
      id text not null primary key,
      account_id text not null references accounts (id) on delete cascade,
      url text not null unique,
      source text not null,
      created_at bigint not null
    )`,
    'create index profile_urls_by_account on profile_urls (account_id)',
  ];
}
