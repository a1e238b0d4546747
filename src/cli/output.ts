import type { Command } from 'commander';

export const JSON_OPTION = ['--json', 'print JSON'] as const;

/** Prints data for a program when --json was given, and otherwise text for a person. */
export function print(command: Command, data: unknown, text: string): void {
  console.log(command.opts().json ? JSON.stringify(data, null, 2) : text);
}

export function table(rows: string[][]): string {
  const widths = (rows[0] ?? []).map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0),
  );
  const line = (row: string[]): string =>
    row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  ');
  return rows.map((row) => line(row).trimEnd()).join('\n');
}

/** Prints the items, for a person as a table. Each key of `columns` is a heading, and its function gives the cell. */
export function printList<Item>(
  command: Command,
  items: Item[],
  columns: Record<string, (item: Item) => string>,
  whenEmpty: string,
): void {
  const rows = items.map((item) => Object.values(columns).map((cell) => cell(item)));
  print(command, items, items.length > 0 ? table([Object.keys(columns), ...rows]) : whenEmpty);
}

/** For an option that may be given many times. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
