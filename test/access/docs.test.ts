import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const at = (path) => new URL(`../../${path}`, import.meta.url);
const [model, asvs] = readFileSync(at('docs/security.md'), 'utf8').split('## OWASP ASVS 5.0');
const rows = asvs.match(/^\| \d.*/gm).map((line) =>
  line
    .split('|')
    .slice(1, -1)
    .map((cell) => cell.trim()),
);

/** How many requirements of levels 1 and 2 each section has. They come first in it. */
const SECTIONS = '6.1:3 6.2:12 6.3:4 6.4:4 6.5:5 6.6:3 6.8:4 7.1:3 7.2:4 7.3:2 7.4:5 7.5:2 7.6:2';

test('the ASVS table has each of the 53 requirements, and what it calls met has a test or a file', () => {
  const numbers = SECTIONS.split(' ').flatMap((entry) => {
    const [section, count] = entry.split(':');
    return Array.from({ length: Number(count) }, (_, n) => `${section}.${n + 1}`);
  });
  expect(rows.map(([number]) => number)).toEqual(numbers);
  for (const [number, , , status, how] of rows) {
    expect(['Met', 'Partly', 'Differs', 'Not used'], number).toContain(status);
    expect(how, number).toMatch(status === 'Met' ? /\.ts`/ : /\w/);
  }
});

test('each test that the ASVS table names exists, in that file', () => {
  const cited = [...asvs.matchAll(/`([\w/-]+\.test\.ts)` “([^”]+)”/g)];
  expect(cited).toHaveLength(asvs.match(/\.test\.ts/g).length);
  const missing = cited.filter(([, file, name]) => {
    const source = readFileSync(at(`test/${file}`), 'utf8');
    return !source.includes(`'${name}',`) && !source.includes(`"${name}",`);
  });
  expect(missing.map(([citation]) => citation)).toEqual([]);
});

test('each file that the security model names exists', () => {
  const paths = [...(model + asvs.replace(/`\S+\.test\.ts`/g, '')).matchAll(/`([\w-]+\/[\w/.-]+\.tsx?)`/g)];
  expect(paths.length).toBeGreaterThan(50);
  const missing = paths.filter(([, path]) => !existsSync(at(path)) && !existsSync(at(`src/${path}`)));
  expect(missing.map(([, path]) => path)).toEqual([]);
});
