import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toCsv } from '../../src/base/csv.js';

const text = fc.string({ unit: fc.constantFrom(...'=+-@＝;,"\t\r\n \u00a0a1(|&é'), maxLength: 8 });
const table = fc.array(fc.array(text, { minLength: 1, maxLength: 3 }), { maxLength: 3 });
const forAllTables = (check) => fc.assert(fc.property(table, check), { seed: 1, numRuns: 2000 });

/** Reads the file as RFC 4180 has it. */
function parse(csv) {
  const rows = [[]];
  for (const [, cell, end] of csv.slice(1).matchAll(/"((?:[^"]|"")*)"(,|\r\n)/gy)) {
    rows.at(-1).push(cell.replaceAll('""', '"'));
    if (end !== ',') rows.push([]);
  }
  return rows.slice(0, -1);
}

test.each([
  ['Zoë "Z", Smith-Jones', 'Zoë "Z", Smith-Jones'],
  ['=1+1', "'=1+1"],
  ['+44 20', "'+44 20"],
  [' @SUM(A1)', "' @SUM(A1)"],
  ['\tx', "'\tx"],
  ['tea;=1+1', "tea;'=1+1"],
  ['tea;-1&', "tea;'-1&"],
])('%j is written as %j, after a byte-order mark', (typed, written) => {
  expect(toCsv([[typed]])).toBe(`\uFEFF"${written.replaceAll('"', '""')}"\r\n`);
});

test('any table reads back whole, with nothing added but apostrophes', () => {
  forAllTables((rows) => {
    expect(parse(toCsv(rows).replaceAll("'", ''))).toEqual(rows);
  });
});

test('no cell starts a formula, whether the reader splits at commas, semicolons or tabs', () => {
  forAllTables((rows) => {
    const csv = toCsv(rows);
    const carelessCells = [/[;\r\n]/, /[\t\r\n]/].flatMap((separator) => csv.slice(1).split(separator));
    for (const cell of parse(csv).flat()) expect(cell).not.toMatch(/^\s*[=+\-@＝]/);
    for (const cell of carelessCells) expect(cell).not.toMatch(/^"?\s*[=+\-@＝]/);
  });
});
