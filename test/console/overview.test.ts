import { expect, test } from 'vitest';
import { DAY_MS, HOUR_MS } from '../../src/base/clock.js';
import { install } from '../support/installation.js';

test('each sign-in is counted once, however often and whenever the counts are read', async () => {
  const { services, addAccount, signIn, advance, clock } = await install();
  await addAccount();
  const total = async (sinceMs) =>
    (await services.audit.signInsSince(clock() - sinceMs)).reduce((sum, hour) => sum + hour.total, 0);
  for (const [index, stepMs] of [0, HOUR_MS / 2, HOUR_MS / 2, 3 * HOUR_MS, 1].entries()) {
    advance(stepMs);
    expect(await total(DAY_MS)).toBe(index);
    await signIn();
    expect(await total(DAY_MS)).toBe(index + 1);
  }
  expect([await total(HOUR_MS), await total(DAY_MS)]).toEqual([2, 5]);
});
