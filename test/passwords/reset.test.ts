import { expect, test } from 'vitest';
import { HOUR_MS } from '../../src/base/clock.js';
import { onBothDatabases } from '../support/databases.js';
import { install, linkIn } from '../support/installation.js';

const password = 'another long password';

async function withAnn(database) {
  const postern = await install({ database });
  await postern.addAccount();
  async function ask(path = '/forgot-password') {
    await postern.visitor().submit(path, { email: 'ann@example.com' });
    return linkIn((await postern.deliver())[0]);
  }
  return { ...postern, ask };
}

onBothDatabases('resetting a password', (database) => {
  test('it signs in, ends every session and open link, and tells the owner', async () => {
    const { ask, signIn, visitor, deliver, events } = await withAnn(database);
    const earlier = await signIn();
    await earlier.submit('/account/email', { email: 'other@example.com' });
    const links = [linkIn((await deliver())[0]), await ask('/login/link'), await ask(), await ask()];
    expect(await earlier.session()).not.toBeNull();

    const browser = visitor();
    await browser.submit(links[2], { password });
    expect((await browser.session()).session.method).toBe('reset');
    expect(await earlier.session()).toBeNull();
    for (const link of links) expect((await visitor().get(link)).heading).toMatch('already been used');
    expect(await deliver()).toMatchObject([
      { to: 'ann@example.com', subject: expect.stringContaining('password was changed') },
    ]);
    expect(await events('password.reset')).toHaveLength(1);
    await expect(signIn()).rejects.toThrow('401');
    await signIn('ann@example.com', { password });
  });

  test('of 50 simultaneous uses one wins, and its password is the one that holds', async () => {
    const { ask, visitor, signIn } = await withAnn(database);
    const link = await ask();
    const browser = visitor();
    const { hidden } = await browser.get(link);
    const answers = await Promise.all(
      Array.from({ length: 50 }, (_, n) => browser.post(link, { ...hidden, password: password + n })),
    );
    const statuses = answers.map(({ status }) => status);
    expect(statuses.toSorted()).toEqual([303, ...Array(49).fill(400)]);
    await signIn('ann@example.com', { password: password + statuses.indexOf(303) });
  });
});

test('a refused password does not spend the link', async () => {
  const { ask, visitor } = await withAnn();
  const link = await ask('/forgot-password?rd=/wiki');
  expect((await visitor().submit(link, { password: 'too short' })).status).toBe(400);
  expect((await visitor().submit(link, { password })).location).toBe('http://localhost:8420/wiki');
});

test('the link lasts an hour, and then offers a new one', async () => {
  const { ask, visitor, advance, events } = await withAnn();
  const link = await ask();
  advance(HOUR_MS - 1);
  expect((await visitor().get(link)).status).toBe(200);
  advance(1);
  expect(await visitor().get(link)).toMatchObject({
    status: 400,
    heading: 'This link has expired',
    links: ['/forgot-password'],
  });
  expect(await events('link.refused')).toMatchObject([{ detail: { reason: 'link_expired' } }]);
});

test('a token is unknown to every page but its own', async () => {
  const { ask, visitor } = await withAnn();
  const [reset, magic] = [await ask(), await ask('/login/link')].map((link) => link.slice(-43));
  for (const path of [
    `/link/${reset}`,
    `/reset-password/${magic}`,
    `/confirm-email/${magic}`,
    `/setup/${reset}`,
  ]) {
    expect((await visitor().get(path)).heading).toBe('This link is not valid');
  }
});
