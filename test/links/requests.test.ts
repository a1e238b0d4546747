import { expect, test } from 'vitest';
import { DAY_MS, HOUR_MS } from '../../src/base/clock.js';
import { onBothDatabases } from '../support/databases.js';
import { COMMAND, install } from '../support/installation.js';

const email = 'ann@example.com';

test.each(['/login/link', '/forgot-password'])(
  '%s answers alike for any address, and looks it up only afterwards',
  async (path) => {
    const { addAccount, services, visitor, deliver, events } = await install();
    await addAccount();
    await services.accounts.disable((await addAccount({ email: 'bob@example.com' })).id, COMMAND);
    const browser = visitor();
    const answers = [];
    for (const name of ['ann', 'bob', 'cat']) {
      const { status, headers, location } = await browser.submit(path, { email: `${name}@example.com` });
      answers.push({ status, headers: [...headers], next: (await browser.get(location)).text });
    }
    expect(answers).toEqual(Array(3).fill(answers[0]));
    expect(answers[0].next).toContain('It works once, within 1 hour.');
    expect((await services.outbox.list({})).items).toEqual([]);
    expect(await deliver()).toMatchObject([{ to: email }]);
    expect((await events('link.requested')).map(({ detail }) => detail.mailed)).toEqual([true, false, false]);
  },
);

test('text that is no address is pointed out on the form', async () => {
  const { visitor } = await install();
  const answer = await visitor().submit('/login/link', { email: `${email}, bob@example.com` });
  expect([answer.status, answer.text]).toEqual([400, expect.stringContaining('such as name@example.com')]);
});

test('one client address may ask 30 times an hour, for whatever addresses', async () => {
  const { visitor } = await install();
  const browser = visitor();
  const statuses = [];
  for (let n = 0; n < 31; n += 1) {
    const path = n % 2 ? '/login/link' : '/forgot-password';
    statuses.push((await browser.submit(path, { email: `p${n}@example.com` })).status);
  }
  expect(statuses).toEqual([...Array(30).fill(303), 429]);
  expect((await visitor().submit('/login/link', { email })).status).toBe(303);
});

test('a request survives a restart, unless a day has passed', async () => {
  const before = await install();
  await before.addAccount();
  await before.visitor().submit('/login/link', { email });
  await before.close();
  const { deliver, visitor, advance } = await install({ database: before.storage });
  expect(await deliver()).toHaveLength(1);
  await visitor().submit('/login/link', { email });
  advance(DAY_MS + 1);
  expect(await deliver()).toEqual([]);
});

onBothDatabases('asking for links', (database) => {
  test('an address gets three of each kind an hour, known or not, however many ask at once', async () => {
    const { addAccount, visitor, deliver, advance, events } = await install({ database });
    await addAccount();
    for (const path of ['/login/link', '/forgot-password']) {
      for (const typed of [email, 'nobody@example.com']) {
        const answers = await Promise.all(
          Array.from({ length: 8 }, (_, n) => visitor().submit(path, { email: ' '.repeat(n) + typed })),
        );
        expect(
          answers.map(({ status, headers }) => `${status} ${headers.get('retry-after')}`).sort(),
        ).toEqual([...Array(3).fill('303 null'), ...Array(5).fill('429 3600')]);
      }
    }
    expect(await deliver()).toHaveLength(6);
    expect(await events('link.throttled')).toHaveLength(20);
    advance(HOUR_MS);
    expect((await visitor().submit('/login/link', { email })).status).toBe(303);
  });

  test('a request is mailed once, though several workers see it', async () => {
    const { addAccount, visitor, work, deliver } = await install({ database });
    await addAccount();
    await visitor().submit('/login/link', { email });
    await Promise.all([work.requests(), work.requests(), work.requests()]);
    expect(await deliver()).toHaveLength(1);
  });

  test('a request that cannot be handled does not hold up the next', async () => {
    const reset = () => {
      throw new Error('A broken template');
    };
    const { addAccount, visitor, deliver, logs } = await install({ database, templates: { reset } });
    await addAccount();
    await visitor().submit('/forgot-password', { email });
    await visitor().submit('/login/link', { email });
    expect(await deliver()).toMatchObject([{ subject: expect.stringContaining('Sign in') }]);
    expect(logs.filter(({ level }) => level === 'error')).toHaveLength(1);
  });
});
