import { median, ratesOf } from './rounds.js';

export const number = (value, digits = 0) =>
  value.toLocaleString('en-GB', { minimumFractionDigits: digits, maximumFractionDigits: digits });
export const percent = (ratio) => `${number(100 * ratio)}%`;
export const times = (ratio) => `${number(ratio, ratio < 3 ? 2 : 1)} ×`;

export const RATE_HEADINGS = ['Per second', 'CPU each, µs'];
export const rateCells = (results) => [
  number(median(ratesOf(results))),
  number(median(results.map(({ cpuUs }) => cpuUs)), 1),
];

/** As Markdown, in the form that docs/performance.md has. */
export function printTable(title, headings, rows) {
  const widths = headings.map((_, at) => Math.max(...[headings, ...rows].map((cells) => cells[at].length)));
  const lines = [headings, widths.map((width) => '-'.repeat(width)), ...rows].map(
    (cells) => `| ${cells.map((cell, at) => cell.padEnd(widths[at])).join(' | ')} |`,
  );
  console.log(`\n${title}\n\n${lines.join('\n')}`);
}
