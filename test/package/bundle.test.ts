import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { start } from '../support/processes.js';
import { CHECKOUT, read, versionOf } from './installing.js';

test('the bundled command carries the licence of each library that is copied into it', () => {
  const files = readdirSync(join(CHECKOUT, 'dist/cli')).filter((name) => name.endsWith('.js'));
  const regions = files.flatMap((name) => [
    ...read(`dist/cli/${name}`).matchAll(/^\/\/.*node_modules\/([^/]+)/gm),
  ]);
  const copied = [...new Set(regions.map(([, name]) => name))].sort();
  expect(copied).toEqual(['kysely', 'zod']);
  for (const name of copied) expect(read('dist/cli/LICENSES.txt')).toContain(`${name} ${versionOf(name)}\n`);
});

test('the young generation does not grow during a start, and does afterwards', async () => {
  const program = `
    import { getHeapSpaceStatistics } from 'node:v8';
    import { withSmallHeap } from './dist/server/small-heap.js';
    const kept = [];
    function mibAfterFilling() {
      for (let n = 0; n < 500_000; n += 1) kept.push({ n });
      return getHeapSpaceStatistics().find((one) => one.space_name === 'new_space').space_size / 2 ** 20;
    }
    console.log(JSON.stringify([await withSmallHeap(mibAfterFilling), mibAfterFilling()]));`;
  const run = start(process.execPath, ['--input-type=module', '--eval', program], { cwd: CHECKOUT });
  const [during, after] = JSON.parse((await run.finished()).stdout);
  expect(during).toBeLessThanOrEqual(4);
  expect(after).toBeGreaterThan(4);
});
