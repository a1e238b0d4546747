const LEADING_FORMULA = /^(?=\s*[=+\-@＝＋－＠]|[\t\r])/;
// Where the list separator is ";", a spreadsheet ignores our quotes and starts a cell after any of ; tab and
// line break. A dash there is usually a list, so + and - count only before something that could call out.
const INNER_FORMULA = /(?<=[;\t\r\n])(?=[ "]*(?:[=@]|[+-][^;\r\n]*[(|!]))/g;

/** A leading apostrophe makes a spreadsheet show a cell as text instead of running it. */
function cell(text: string): string {
  return `"${text.replace(INNER_FORMULA, "'").replace(LEADING_FORMULA, "'").replaceAll('"', '""')}"`;
}

/** CSV that is safe to open in a spreadsheet. The byte-order mark makes Excel read it as UTF-8. */
export function toCsv(rows: string[][]): string {
  return `\uFEFF${rows.map((row) => `${row.map(cell).join(',')}\r\n`).join('')}`;
}
