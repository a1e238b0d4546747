import { expect, test } from 'vitest';
import { HOUR_MS } from '../../src/base/clock.js';
import { onBothDatabases } from '../support/databases.js';
import { install, linkIn } from '../support/installation.js';

async function withAnn(database) {
  const postern = await install({ database });
  await postern.addAccount();
  const browser = await postern.signIn();
  async function ask(email, from = browser) {
    expect((await from.submit('/account/email', { email })).status).toBe(303);
    return linkIn((await postern.deliver())[0]);
  }
  return { ...postern, browser, ask, address: async () => (await browser.session()).principal.email };
}

onBothDatabases('changing one’s address', (database) => {
  test('it takes effect from the link sent to the new address, and the old one is told', async () => {
    const { ask, address, visitor, mails, deliver, signIn, events } = await withAnn(database);
    const link = await ask('New@Example.com');
    expect(mails).toMatchObject([{ to: 'new@example.com' }]);
    await visitor().get(link);
    expect(await address()).toBe('ann@example.com');

    const reader = visitor();
    await reader.submit(link);
    expect(await address()).toBe('new@example.com');
    expect(await reader.session()).toBeNull();
    expect(await deliver()).toMatchObject([{ to: 'ann@example.com' }]);
    expect(await events('account.updated')).toMatchObject([
      { detail: { email: 'ann@example.com → new@example.com' } },
    ]);
    await expect(signIn()).rejects.toThrow('401');
  });

  test('of two people who confirm one address at once, one gets it', async () => {
    const { ask, administrator, visitor } = await withAnn(database);
    const links = [await ask('new@example.com'), await ask('new@example.com', await administrator())];
    const answers = await Promise.all(links.map((link) => visitor().submit(link)));
    expect(answers.map(({ status }) => status).sort()).toEqual([303, 400]);
  });
});

test('only whoever reads its mail learns that an address is taken', async () => {
  const { ask, addAccount, visitor, address } = await withAnn();
  await addAccount({ email: 'bob@example.com' });
  const answer = await visitor().submit(await ask('bob@example.com'));
  expect(answer.text).toContain('Another account already has this email address.');
  expect(await address()).toBe('ann@example.com');
});

test('the link dies with a newer request, with a revoked session, and after an hour', async () => {
  const { ask, browser, visitor, advance } = await withAnn();
  const heading = async (link) => (await visitor().get(link)).heading;
  const [replaced, revoked] = [await ask('a@example.com'), await ask('b@example.com')];
  expect(await heading(replaced)).toMatch('already been used');
  await browser.submit('/account/sessions/revoke');
  expect(await heading(revoked)).toMatch('already been used');
  const expired = await ask('c@example.com');
  advance(HOUR_MS);
  expect(await heading(expired)).toMatch('expired');
});

test('the same address is refused, and so is a fourth request within the hour', async () => {
  const { ask, browser } = await withAnn();
  expect((await browser.submit('/account/email', { email: 'ANN@example.com' })).text).toMatch('already your');
  for (const name of ['a', 'b', 'c']) await ask(`${name}@example.com`);
  expect((await browser.submit('/account/email', { email: 'd@example.com' })).status).toBe(429);
});

test('the form for one’s name changes nothing but the name', async () => {
  const { browser } = await withAnn();
  await browser.submit('/account/name', { name: ' Зоя ', email: 'new@example.com', groups: 'admins' });
  expect((await browser.session()).principal).toMatchObject({
    name: 'Зоя',
    email: 'ann@example.com',
    groups: [],
  });
});
