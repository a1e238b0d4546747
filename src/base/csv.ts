// A formula can start where a cell does. Where the list separator is ";" or a tab, a spreadsheet ignores our
// quotes, so a cell also starts after either of those or a line break, and may run on into our next one.
const FORMULA_START = /^(?=[\t\r]|\s*[=+\-@＝＋－＠])|(?<=[;\t\r\n])(?=["\p{Zs}]*[=+\-@＝＋－＠])/gu;

/** A leading apostrophe makes a spreadsheet show a cell as text instead of running it. */
function cell(text: string): string {
  return `"${text.replace(FORMULA_START, "'").replaceAll('"', '""')}"`;
}

/** CSV that is safe to open in a spreadsheet. The byte-order mark makes Excel read it as UTF-8. */
export function toCsv(rows: string[][]): string {
  return `\uFEFF${rows.map((row) => `${row.map(cell).join(',')}\r\n`).join('')}`;
}
