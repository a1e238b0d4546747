export function securityKeys(): string[] {
  // A security key is kept as a passkey is, so that one credential can never be both.
  return ['alter table passkeys add column is_second_step_only integer not null default 0'];
}
