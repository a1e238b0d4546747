import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseConfig } from '../../src/base/config/parse.js';
import { settings } from '../../src/base/config/settings.js';
import { temporaryFolder } from '../support/databases.js';
import { start } from '../support/processes.js';

const docs = readFileSync('docs/configuration.md', 'utf8');

test('docs/configuration.md is up to date', async () => {
  const fresh = join(temporaryFolder(), 'configuration.md');
  const writing = start(process.execPath, ['scripts/write-configuration-docs.js', fresh]);
  expect(await writing.finished()).toMatchObject({ code: 0 });
  expect(docs, 'Run "npm run docs"').toBe(readFileSync(fresh, 'utf8'));
});

test('its examples are valid settings', () => {
  for (const [, example] of docs.matchAll(/```json\n(.*?)```/gs))
    expect(() => parseConfig(JSON.parse(example), {}), example).not.toThrow();
});

test('every setting has a description, and a variable of its own', () => {
  expect(settings.filter(({ description }) => description === '')).toEqual([]);
  const variables = settings.flatMap(({ variable, fileVariable }) => [variable, fileVariable ?? []].flat());
  expect(variables).toEqual([...new Set(variables)]);
});
