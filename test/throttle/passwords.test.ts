import { expect, test } from 'vitest';
import { DAY_MS, MINUTE_MS } from '../../src/base/clock.js';
import { onEveryStore } from '../support/databases.js';
import { install, linkIn, PASSWORD } from '../support/installation.js';

const ANN = 'ann@example.com';
const WRONG = 'not the password';

const attempt = (browser, password, identifier = ANN) =>
  browser.submit('/login?again=1', { identifier, password });

async function withAnn(settings) {
  const postern = await install(settings);
  const ann = await postern.addAccount();
  /** Wrong guesses that are all let through, each from a new address unless a browser is given. */
  async function guess(count, browser, identifier) {
    for (let n = 0; n < count; n += 1) {
      expect((await attempt(browser ?? postern.visitor(), WRONG, identifier)).status).toBe(401);
    }
  }
  return { ...postern, ann, guess };
}

onEveryStore('limits on passwords', (database) => {
  test.each([
    ['at one account', () => ANN, undefined],
    ['at one unknown name', () => 'nobody', undefined],
    ['from one address', (n) => `person${n}`, '192.0.2.7'],
  ])('of 40 simultaneous guesses %s, five are checked', async (_name, identifier, address) => {
    const { visitor, events } = await withAnn({ database, passwords: { concurrency: 40 } });
    const answers = await Promise.all(
      Array.from({ length: 40 }, (_, n) => attempt(visitor({ address }), WRONG, identifier(n))),
    );
    expect(answers.map(({ status }) => status).sort()).toEqual([
      ...Array(5).fill(401),
      ...Array(35).fill(429),
    ]);
    expect(await events('sign_in.failed')).toHaveLength(5);
    expect((await events('sign_in.throttled')).reduce((sum, { times }) => sum + times, 0)).toBe(35);
  });

  test('a crowd of right passwords from one address is not taken for guessing', async () => {
    const { visitor } = await withAnn({ database });
    const answers = await Promise.all(
      Array.from({ length: 30 }, () => attempt(visitor({ address: '192.0.2.7' }), PASSWORD)),
    );
    expect(answers.map(({ status }) => status)).toEqual(Array(30).fill(303));
  });

  test('a lockout survives a restart', async () => {
    const { guess, close, storage } = await withAnn({ database });
    await guess(5);
    await close();
    const { visitor } = await install({ database: storage });
    expect((await attempt(visitor(), PASSWORD)).status).toBe(429);
  });

  test('an administrator sees a lockout and lifts it, for the owner’s address too', async () => {
    const { ann, guess, visitor, administrator, events } = await withAnn({ database });
    const browser = visitor();
    await guess(5, browser);
    const admin = await administrator();
    expect((await admin.get(`/admin/accounts/${ann.id}`)).text).toContain('for another 15 minutes');
    await admin.submit(`/admin/accounts/${ann.id}/unlock`);
    expect((await attempt(browser, PASSWORD)).status).toBe(303);
    expect(await events('account.unlocked')).toHaveLength(1);
  });

  test('each lockout doubles up to a day, clean-up or not, and a quiet day forgives', async () => {
    const { guess, visitor, advance, work } = await withAnn({ database });
    for (const minutes of [15, 30, 60, 120, 240, 480, 960, 1440, 1440]) {
      await guess(5);
      const { status, headers, text } = await attempt(visitor(), PASSWORD);
      expect([status, headers.get('retry-after')]).toEqual([429, String(minutes * 60)]);
      expect(text).toContain(minutes > 120 ? `Wait ${minutes / 60} hours` : `Wait ${minutes} minutes`);
      advance(minutes * MINUTE_MS - 1);
      expect((await attempt(visitor(), PASSWORD)).headers.get('retry-after')).toBe('1');
      advance(1);
      await work.cleanup();
    }
    advance(DAY_MS);
    await guess(5);
    expect((await attempt(visitor(), PASSWORD)).headers.get('retry-after')).toBe('900');
  });

  test('known and unknown identifiers are locked out in the same words', async () => {
    const { guess, visitor } = await withAnn({ database });
    await guess(5);
    await guess(5, undefined, 'bob@example.com');
    const known = await attempt(visitor(), WRONG, ' ANN@example.com');
    const unknown = await attempt(visitor(), WRONG, ' BOB@example.com');
    expect([known.status, known.text]).toEqual([429, unknown.text]);
  });

  test('failures are forgotten after 15 minutes, and after a success', async () => {
    const { guess, advance, signIn } = await withAnn({ database });
    await guess(4);
    advance(15 * MINUTE_MS);
    await guess(4);
    await signIn();
    await guess(5);
  });

  test('signing in to one’s own account does not wipe an address’s guesses at others', async () => {
    const { guess, visitor } = await withAnn({ database });
    const browser = visitor();
    await guess(4, browser, 'bob');
    expect((await attempt(browser, PASSWORD)).status).toBe(303);
    await guess(1, browser, 'cat');
    expect((await attempt(browser, WRONG, 'dan')).status).toBe(429);
  });

  test('a lockout leaves sessions and magic links alone', async () => {
    const { guess, visitor, signIn, deliver } = await withAnn({ database });
    const [signedIn, locked] = [await signIn(), visitor()];
    await guess(5, locked);
    await locked.submit('/login/link', { email: ANN });
    await locked.submit(linkIn((await deliver())[0]));
    expect([await signedIn.session(), await locked.session()]).not.toContain(null);
  });

  test('a stranger, even at the same address, cannot lock out a browser that has signed in before', async () => {
    const { guess, visitor } = await withAnn({ database });
    const [own, stranger] = [visitor({ address: '192.0.2.7' }), visitor({ address: '192.0.2.7' })];
    await attempt(own, PASSWORD);
    await own.submit('/logout');
    await guess(5, stranger);
    expect((await attempt(own, PASSWORD)).status).toBe(303);
    expect((await attempt(visitor(), PASSWORD)).status).toBe(429);
  });

  test('a known browser has five guesses of its own', async () => {
    const { guess, signIn } = await withAnn({ database });
    const browser = await signIn();
    await guess(5, browser);
    expect((await attempt(browser, PASSWORD)).status).toBe(429);
    await signIn();
  });

  test('a browser is known to one account only, and only until its password changes', async () => {
    const { guess, signIn, administrator } = await withAnn({ database });
    const [former, owner, other] = [await signIn(), await signIn(), await administrator()];
    await owner.submit('/account/password', { password: 'another long password' });
    await guess(5);
    expect((await attempt(former, WRONG)).status).toBe(429);
    expect((await attempt(other, WRONG)).status).toBe(429);
    expect((await attempt(owner, 'another long password')).status).toBe(303);
  });
});

test.each([
  ['192.0.2.7', '::ffff:192.0.2.7', 429],
  ['192.0.2.7', '192.0.2.7:5123', 429],
  ['192.0.2.7', '192.0.2.8', 401],
  ['2001:db8:0:1::1', '[2001:db8:0:1:ffff::2]:5123', 429],
  ['2001:db8:0:1::1', '2001:db8:0:2::1', 401],
  ['', '', 401],
])('after five guesses from "%s", one from "%s" gets %i', async (first, second, status) => {
  const { guess, visitor } = await withAnn();
  await guess(5, visitor({ address: first }), 'bob');
  expect((await attempt(visitor({ address: second }), WRONG)).status).toBe(status);
});
