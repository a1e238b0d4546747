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

test('hot code is optimised after a start, and on Node 20 not during it', async () => {
  const program = `
    import { withSmallHeap } from './dist/server/small-heap.js';
    function add(a, b) { return a + b; }
    function isOptimised() {
      %PrepareFunctionForOptimization(add);
      add(1, 2);
      %OptimizeFunctionOnNextCall(add);
      add(1, 2);
      return %ActiveTierIsTurbofan(add);
    }
    console.log(JSON.stringify([await withSmallHeap(isOptimised), isOptimised()]));`;
  const flags = ['--allow-natives-syntax', '--input-type=module', '--eval'];
  const { stdout } = await start(process.execPath, [...flags, program], { cwd: CHECKOUT }).finished();
  expect(JSON.parse(stdout)).toEqual([!process.version.startsWith('v20.'), true]);
});
