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

/** For an option that may be given many times. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
