export const number = (value, digits = 0) =>
  value.toLocaleString('en-GB', { minimumFractionDigits: digits, maximumFractionDigits: digits });
export const percent = (part, whole) => `${number((100 * part) / whole)}%`;
export const times = (a, b) => `${number(a / b, a / b < 3 ? 2 : 1)} ×`;

/** As Markdown, in the form that docs/performance.md has. */
export function printTable(title, headings, rows) {
  const widths = headings.map((_, at) => Math.max(...[headings, ...rows].map((cells) => cells[at].length)));
  const lines = [headings, widths.map((width) => '-'.repeat(width)), ...rows].map(
    (cells) => `| ${cells.map((cell, at) => cell.padEnd(widths[at])).join(' | ')} |`,
  );
  console.log(`\n${title}\n\n${lines.join('\n')}`);
}
