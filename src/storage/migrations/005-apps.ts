export function apps(): string[] {
  return [
    `create table apps (
      id text not null primary key,
      name text not null,
      name_key text not null unique,
      origin text not null unique,
      settings text not null,
      created_at bigint not null
    )`,

    `create table api_keys (
      id text not null primary key,
      hash text not null unique,
      hint text not null,
      name text not null,
      name_key text not null unique,
      permissions text not null,
      created_by text not null,
      created_at bigint not null,
      expires_at bigint,
      last_used_at bigint
    )`,
  ];
}
