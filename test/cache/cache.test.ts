import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { MINUTE_MS } from '../../src/base/clock.js';
import { batchInTurns, sharedRuns } from '../../src/storage/batches.js';
import { createCache } from '../../src/storage/cache.js';
import { install } from '../support/installation.js';

async function openCache(maxEntries = 10) {
  const site = await install();
  const cache = createCache({ ...site, maxEntries });
  const read = cache.addSection();
  const loads = [];
  const found = (key) => ({ value: { key }, subject: key, until: Number.POSITIVE_INFINITY });
  const get = (key, load = async () => found(key)) => read(key, () => loads.push(key) && load());
  const change = (subject) => site.db.sql.insertInto('access_changes').values({ subject }).execute();
  return { ...site, cache, loads, found, get, change };
}

test('what was loaded before a change is not kept, though the change was heard of first', async () => {
  const { cache, loads, found, get, change } = await openCache();
  await get('ann', async () => {
    await change('ann');
    await cache.catchUp();
    return found('ann');
  });
  await get('ann');
  await get('ann');
  expect(loads).toEqual(['ann', 'ann']);
});

test('what was loaded from a commit that a failover then loses is not used', async () => {
  const { db, get, change } = await openCache();
  await get('bob');
  await change('ann');
  await get('ann');
  await nextTurn();
  await db.sql.deleteFrom('access_changes').where('subject', '=', 'ann').execute();
  expect(await get('ann', async () => null)).toBeNull();
});

test('what was loaded just before the database went away is not used when it is back', async () => {
  const { db, get, found } = await openCache();
  await get('bob');
  await nextTurn();
  await get('ann', async () => {
    await db.sql.schema.alterTable('access_changes').renameTo('away').execute();
    return found('ann');
  });
  await nextTurn();
  await db.sql.schema.alterTable('away').renameTo('access_changes').execute();
  expect(await get('ann', async () => null)).toBeNull();
});

test('that nothing was found is not kept', async () => {
  const { loads, get } = await openCache();
  expect([await get('nobody', async () => null), await get('nobody')]).toEqual([null, { key: 'nobody' }]);
  expect(loads).toHaveLength(2);
});

test('a full cache takes no more until entries have ended, which they do within a minute', async () => {
  const { loads, get, advance } = await openCache(2);
  for (const key of 'abcabc') await get(key);
  expect(loads.splice(0).join('')).toBe('abcc');
  advance(MINUTE_MS);
  for (const key of 'cdacda') await get(key);
  expect(loads.join('')).toBe('cdaa');
});

test('loads of one key at the same time take one place, and a change frees it', async () => {
  const { loads, get, change, cache } = await openCache(2);
  await Promise.all([get('a'), get('a'), get('a')]);
  await get('b');
  await change('a');
  await cache.catchUp();
  loads.length = 0;
  for (const key of 'cbc') await get(key);
  expect(loads).toEqual(['c']);
});

function controlledRuns() {
  const runs = [];
  const share = sharedRuns(() => new Promise((resolve, reject) => runs.push({ resolve, reject })));
  const until = async (count) => {
    while (runs.length < count) await nextTurn();
  };
  return { runs, share, until };
}

test('a caller never shares a run that began before the call', async () => {
  const { runs, share, until } = controlledRuns();
  const early = [share(), share()];
  await until(1);
  const late = [share(), share()];
  runs[0].resolve('first');
  await until(2);
  runs[1].resolve('second');
  expect(await Promise.all([...early, ...late])).toEqual(['first', 'first', 'second', 'second']);
});

test('those who wait behind a run that fails get its failure, and the next caller gets a new run', async () => {
  const { runs, share, until } = controlledRuns();
  const first = share();
  await until(1);
  const settled = Promise.allSettled([first, share()]);
  runs[0].reject(new Error('Down'));
  expect((await settled).map(({ reason }) => reason.message)).toEqual(['Down', 'Down']);
  const next = share();
  await until(2);
  runs[1].resolve('up');
  expect(await next).toBe('up');
});

test('each item of a batch gets its own result, also after a batch has failed with others waiting', async () => {
  const batches = [];
  const double = batchInTurns(async (items) => {
    batches.push(items);
    await nextTurn();
    await nextTurn();
    if (items.includes(0)) throw new Error('Down');
    return items.map((item) => 2 * item);
  });
  const failing = double(0);
  await nextTurn();
  await nextTurn();
  const settled = await Promise.allSettled([failing, double(7)]);
  expect(settled.map(({ status }) => status)).toEqual(['rejected', 'rejected']);
  expect(await Promise.all([double(1), double(2)])).toEqual([2, 4]);
  expect(batches).toEqual([[0], [1, 2]]);
});
