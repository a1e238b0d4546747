import { expect, test } from 'vitest';
import { DAY_MS, HOUR_MS } from '../../src/base/clock.js';
import { onEveryStore } from '../support/databases.js';
import { install, linkIn } from '../support/installation.js';

const NOTHING = { sessions: 0, tokens: 0, counters: 0, audit: 0, mail: 0 };

onEveryStore('clean-up', (database) => {
  test('each kind of row goes when its time has come, and no sooner', async () => {
    const { addAccount, signIn, visitor, deliver, advance, work, events } = await install({ database });
    await addAccount();
    await signIn();
    await visitor().submit('/login/link', { email: 'ann@example.com' });
    await deliver();
    let elapsed = 0;
    for (const [at, purged] of [
      [0, {}],
      // Redis drops its counters by itself.
      [HOUR_MS, { counters: database === 'redis' ? 0 : 3 }],
      [DAY_MS + HOUR_MS, { tokens: 1 }],
      [7 * DAY_MS, { sessions: 1 }],
      [14 * DAY_MS + HOUR_MS, { mail: 1 }],
      [180 * DAY_MS, { audit: 3 }],
    ]) {
      advance(at - elapsed);
      elapsed = at;
      expect(await work.cleanup()).toMatchObject({ ...NOTHING, ...purged });
    }
    expect(await events()).toEqual([]);
  });

  test('a link that has just expired is still called expired afterwards', async () => {
    const { addAccount, visitor, deliver, advance, work } = await install({ database });
    await addAccount();
    await visitor().submit('/login/link', { email: 'ann@example.com' });
    const link = linkIn((await deliver())[0]);
    advance(DAY_MS);
    await work.cleanup();
    expect((await visitor().get(link)).heading).toBe('This link has expired');
  });
});
