export function sessionHome(): string[] {
  return ["alter table installation add column session_home text not null default 'sql'"];
}
