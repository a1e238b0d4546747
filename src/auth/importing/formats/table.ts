import { PosternError } from '../../../base/errors.js';
import { printable } from '../../../base/text.js';
import { columnOf } from './columns.js';
import type { Entry } from './source.js';

/** How far down a header is looked for. */
export const HEADER_LINES = 50;
const MAX_COLUMNS = 200;

export interface TableRow {
  line: number;
  cells: string[];
}

const isComment = ({ cells }: TableRow): boolean => /^\s*#\s*\S/.test(cells[0] ?? '');

/** Of the rows that name an email or a username column, the one that names most columns. A title names few. */
export function findHeader<Row extends TableRow>(rows: Row[]): Row | undefined {
  const scoreOf = (row: Row): number => {
    const columns = new Set(row.cells.slice(0, MAX_COLUMNS).flatMap((cell) => columnOf(cell) ?? []));
    if (!columns.has('email') && !columns.has('username')) return 0;
    return isComment(row) ? columns.size / MAX_COLUMNS : columns.size;
  };
  return rows.filter((row) => scoreOf(row) > 0).sort((a, b) => scoreOf(b) - scoreOf(a))[0];
}

/** Takes the rows below the header. It passes over empty rows, comments and repeats of the header. */
export async function* tableEntries(
  header: TableRow,
  rows: Iterable<TableRow> | AsyncIterable<TableRow>,
): AsyncGenerator<Entry> {
  const headings = header.cells.slice(0, MAX_COLUMNS).map((cell) => cell.trim());
  const twice = headings.find((heading, index) => heading !== '' && headings.indexOf(heading) < index);
  if (twice) {
    const name = printable(twice, 60);
    throw new PosternError('import_columns_clash', { field: 'file', values: { first: name, second: name } });
  }
  const width = headings.findLastIndex((heading) => heading !== '') + 1;

  for await (const row of rows) {
    const cells = row.cells.map((cell) => cell.trim());
    if (cells.slice(isComment(row) ? 1 : 0).every((cell) => cell === '')) continue;
    if (headings.every((heading, index) => heading === (cells[index] ?? ''))) continue;
    const values = Object.fromEntries(headings.map((heading, index) => [heading, cells[index] ?? '']));
    const overflows = cells.some((cell, index) => index >= width && cell !== '');
    yield { line: row.line, values, ...(overflows && { fault: 'import.fault.cells' }) };
  }
}
