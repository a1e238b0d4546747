import { describe, expect, test } from 'vitest';
import { mayChooseUsername, suggestUsername } from '../../src/auth/invites/own-username.js';
import { HOUR_MS } from '../../src/base/clock.js';
import { importer, said } from '../importing/importer.js';
import { onBothDatabases } from '../support/databases.js';
import { COMMAND, install, linkIn, PASSWORD as password } from '../support/installation.js';
import { ask, NEW, OPEN } from './steps.js';

const TAKEN = 'That username is taken';
const fieldIn = ({ html }) => /<input [^>]*name="username"[^>]*>/.exec(html)?.[0];
const invite = async (site, fields) => (await site.services.invites.create(fields, COMMAND)).link.url;

describe.each([
  ['sign-up', async (site) => linkIn(await ask(site))],
  ['a shared invite', async (site) => linkIn(await ask(site, NEW, await invite(site, { maxUses: 2 })))],
  ['an invite by address', (site) => invite(site, { email: NEW })],
])('%s', (_name, linkFrom) => {
  test('suggests a username, keeps the link after a refusal, and offers a passkey', async () => {
    const site = await install(OPEN);
    await site.addAccount({ username: 'ann' });
    const [link, browser] = [await linkFrom(site), site.visitor()];
    const page = await browser.get(link);
    expect(fieldIn(page)).toContain('value="new"');
    expect((await browser.post(`${link}/options`, { ...page.hidden, username: 'ANN' })).html).toContain(
      TAKEN,
    );
    const refused = await browser.submit(link, { username: 'ANN', password });
    expect(refused.text).toContain(TAKEN);
    expect(fieldIn(refused)).toContain('value="ANN"');

    const { location } = await browser.submit(link, { username: ' Nia ', password });
    expect((await browser.session()).principal).toMatchObject({ email: NEW, username: 'Nia' });
    expect((await browser.get(location)).text).toContain('Set up a passkey');
  });

  test('takes no username where the operator gives them out', async () => {
    const site = await install({ signUp: { mode: 'open', chooseUsername: false } });
    const [link, browser] = [await linkFrom(site), site.visitor()];
    expect(fieldIn(await browser.get(link))).toBeUndefined();
    await browser.submit(link, { username: 'nia', password });
    expect((await browser.session()).principal.username).toBeNull();
  });
});

test('before an address is proved, a username is neither asked for, judged nor held', async () => {
  const site = await install(OPEN);
  await site.addAccount({ username: 'ann' });
  for (const page of ['/sign-up', await invite(site, { maxUses: 2 })]) {
    expect(fieldIn(await site.visitor().get(page))).toBeUndefined();
    for (const username of ['ann', 'nia'])
      expect((await site.visitor().submit(page, { email: `${username}@example.org`, username })).status).toBe(
        303,
      );
  }
  expect((await site.addAccount({ email: NEW, username: 'nia' })).username).toBe('nia');
});

test("an invite's own username cannot be exchanged", async () => {
  const site = await install();
  const [link, browser] = [await invite(site, { username: 'kim' }), site.visitor()];
  expect(fieldIn(await browser.get(link))).toBeUndefined();
  await browser.submit(link, { username: 'nia', password });
  expect((await browser.session()).principal.username).toBe('kim');
});

test('a name that an app may trust is refused, and one link cannot try many', async () => {
  const site = await install({
    signUp: { mode: 'open', reservedUsernames: ['Wiki-Bot'], linkMs: 3 * HOUR_MS },
  });
  const { accounts } = site.services;
  await accounts.remove((await accounts.add({ username: 'gone' }, COMMAND)).id, COMMAND);
  const { id } = await accounts.add({ username: 'before' }, COMMAND);
  await accounts.update(id, { username: 'after' }, COMMAND);
  await invite(site, { username: 'kim' });
  const link = linkIn(await ask(site));
  const choose = (username) => site.visitor().submit(link, { username, password });

  for (const username of ['ádmin', 'аfter', 'a:b', id])
    expect((await choose(username)).text, username).toContain('Use up to 32 characters');
  const names = ['Admin', 'ad.min', 'root', 'wiki_bot', 'gone', 'before', 'after', 'kim'];
  for (const username of [...names, ...Array(20 - names.length).fill('kim')])
    expect((await choose(username)).text, username).toContain(TAKEN);
  expect([(await choose('kim')).status, (await choose('free')).status]).toEqual([429, 429]);
  expect((await choose('')).status).toBe(303);
});

onBothDatabases('usernames', (database) => {
  test("one that an app could take for an account's is refused", async () => {
    const site = await install({ database });
    for (const username of ['Ann.Lee', 'José', 'Zoë-b']) await site.addAccount({ email: '', username });
    const [link, browser] = [await invite(site, { email: NEW }), site.visitor()];
    for (const username of ['annlee', 'ann_lee', 'ann.lee.', 'jose', 'zoeb'])
      expect((await browser.submit(link, { username, password })).text).toContain(TAKEN);
    expect((await browser.submit(link, { username: 'josh', password })).status).toBe(303);
  });

  test('of two people who choose one at once, the second keeps their invite', async () => {
    const site = await install({ database });
    const links = [await invite(site, { email: NEW }), await invite(site, { email: 'kim@example.com' })];
    const answers = await Promise.all(
      links.map((link) => site.visitor().submit(link, { username: 'sam', password })),
    );
    expect(answers.filter(({ text }) => text.includes(TAKEN))).toHaveLength(1);
    expect([await site.services.accounts.count(), (await site.services.invites.list()).items.length]).toEqual(
      [1, 1],
    );
  });
});

test('an import gives nothing to someone who only chose the username of a row', async () => {
  const site = await importer();
  await site.visitor().submit(await invite(site, { email: NEW }), { username: 'boss', password });
  expect(said((await site.load('username,groups\nboss,admins', { update: true })).problems)).toEqual([
    expect.stringContaining('chose this username'),
  ]);
  await site.load(`email,username,groups\n${NEW},boss,crew`, { update: true });
  expect(await site.people()).toEqual([[NEW, 'boss', '', 'crew']]);
});

test('suggestions are plain and never reserved, and a directory keeps its names', async () => {
  const { config } = await install();
  const addresses = ['Sam.Lee+x@example.org', 'zoë@example.org', 'admin@example.org', '李@example.org'];
  expect(addresses.map((email) => suggestUsername(config, email))).toEqual(['sam.lee', 'zoe', '', '']);
  expect(mayChooseUsername({ ...config, ldap: { url: 'ldaps://ldap.example.org' } })).toBe(false);
});
