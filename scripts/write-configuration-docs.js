// Writes docs/configuration.md, or the file given: configuration-head.md, then every setting of the schema.
import { readFileSync, writeFileSync } from 'node:fs';
import { defaultPaths } from '../dist/base/config/paths.js';
import { settings } from '../dist/base/config/settings.js';
import { createWording } from '../dist/base/wording.js';

const wording = createWording({ locale: 'en-GB', timeZone: 'UTC' });
const code = (text) => `\`${text}\``;
const groupOf = ({ path }) => (path.length > 1 ? path[0] : 'General');

/** Columns are padded as the formatter pads them, so that it leaves the page as it is written. */
function table(headings, rows) {
  const all = [headings, ...rows].map((cells) => cells.map((cell) => cell.replaceAll('|', '\\|')));
  const widths = headings.map((_, column) => Math.max(...all.map((cells) => cells[column].length)));
  const rule = widths.map((width) => '-'.repeat(width));
  const line = (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  return all.toSpliced(1, 0, rule).map(line).join('\n');
}

function defaultOf({ path, type, defaultValue }) {
  if (defaultValue === undefined || type === 'table' || defaultValue.length === 0) return 'none';
  const inWords = path.at(-1).endsWith('Ms') ? ` (${wording.duration(defaultValue)})` : '';
  return code(defaultValue) + inWords;
}

function rowOf(setting) {
  const names = [setting.path.join('.'), setting.variable, setting.fileVariable].filter(Boolean);
  return [names.map(code).join('<br>'), defaultOf(setting), setting.description];
}

function sectionOf(group) {
  const rows = settings.filter((setting) => groupOf(setting) === group).map(rowOf);
  return `### ${group}\n\n${table(['Setting and variable', 'Default', 'Meaning'], rows)}`;
}

const parts = [
  '<!-- Written by "npm run docs" from scripts/configuration-head.md and src/base/config/schema.ts. -->',
  readFileSync(new URL('configuration-head.md', import.meta.url), 'utf8').trim(),
  '## Reference',
  ...[...new Set(settings.map(groupOf))].map(sectionOf),
  '### paths',
  table(
    ['Page', 'Default'],
    Object.entries(defaultPaths).map((entry) => entry.map(code)),
  ),
];
writeFileSync(
  process.argv[2] ?? new URL('../docs/configuration.md', import.meta.url),
  `${parts.join('\n\n')}\n`,
);
