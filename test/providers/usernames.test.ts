import { expect, test } from 'vitest';
import { COMMAND } from '../support/installation.js';
import { NEW, withProvider } from './steps.js';

const PAGE = '/account/username';

async function withNewcomer(options) {
  const site = await withProvider({ ...options, provider: { createAccounts: true } });
  const { browser, principal } = await site.arrive({ ...NEW, preferred_username: 'boss' });
  const { hidden } = await browser.get('/account/name');
  return {
    site,
    browser,
    id: principal.id,
    isOffered: async () => (await browser.get('/account')).links.includes(PAGE),
    choose: (username) => browser.post(PAGE, { ...hidden, username }),
    username: async () => (await site.services.accounts.get(principal.id)).username,
  };
}

test('a newcomer is asked for a username, by the rules of sign-up, and gets one only', async () => {
  const { site, browser, isOffered, choose, username } = await withNewcomer();
  await site.addAccount({ username: 'ann' });
  expect(await isOffered()).toBe(true);
  expect((await browser.get(PAGE)).html).toContain('value="new"');
  for (const taken of ['ANN', 'root']) expect((await choose(taken)).text).toContain('That username is taken');
  expect((await choose('')).status).toBe(400);

  await Promise.all([choose('nia'), choose('nia2')]);
  const chosen = await username();
  expect(chosen).toMatch(/^nia2?$/);
  expect(await site.events('account.updated')).toHaveLength(1);
  await choose('other');
  expect([await username(), await isOffered()]).toEqual([chosen, false]);
  expect((await browser.session()).principal.username).toBe(chosen);
});

test('once approved, an account cannot give itself a username', async () => {
  const { site, id, isOffered, choose, username } = await withNewcomer();
  await site.services.approvals.approve(id, COMMAND);
  await choose('nia');
  expect([await username(), await isOffered()]).toEqual([null, false]);
});

test('nobody is asked where the operator gives usernames out', async () => {
  const { isOffered, choose, username } = await withNewcomer({ signUp: { chooseUsername: false } });
  await choose('nia');
  expect([await username(), await isOffered()]).toEqual([null, false]);
});
