export function languages(): string[] {
  return ['accounts', 'participants'].flatMap((table) => [
    `alter table ${table} add column language text`,
    `alter table ${table} add column last_language text`,
  ]);
}
