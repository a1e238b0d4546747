import { expect, test } from 'vitest';
import { HOUR_MS } from '../../src/base/clock.js';
import { onBothDatabases } from '../support/databases.js';
import { COMMAND, linkIn } from '../support/installation.js';
import { enrol } from '../support/totp.js';
import { FILES, identityIn, installApps, NOBODY, PAGE, WIKI } from './proxied.js';

const REFUSED = { status: 403, heading: 'You do not have access' };

/** A browser in which a guest with Ann's address has joined a new space. */
async function guestOf({ services, browser, deliver }, slug) {
  await services.spaces.add({ slug, name: slug, state: 'open' }, COMMAND);
  const guest = browser();
  await guest.postern.submit(`/spaces/${slug}/register`, { name: 'ann', email: 'ann@example.com' });
  await guest.postern.submit(linkIn((await deliver()).at(-1)));
  return guest;
}

onBothDatabases('groups', (database) => {
  test('only members enter, and an administrator who is none is refused with a way on', async () => {
    const site = await installApps({ database, wiki: { groups: ['staff', 'board'] } });
    expect(await (await site.inWiki()).statusAt(WIKI)).toBe(200);
    const admin = site.browser({ postern: await site.administrator() });
    const refusal = await admin.open(`${WIKI}/page`);
    expect(refusal).toMatchObject(REFUSED);
    expect(await site.events('app.refused')).toHaveLength(1);
    const otherAccount = site.urls.origin + refusal.links.find((href) => href.includes('again=other'));
    expect((await admin.signInAt(otherAccount)).url).toBe(`${WIKI}/page`);
  });

  test('removing the only group of an app shuts everyone out', async () => {
    const { services, inWiki, change } = await installApps({ database, wiki: { groups: ['staff'] } });
    const ann = await inWiki();
    await services.groups.remove('staff', COMMAND);
    expect(await ann.statusAt(WIKI)).toBe(403);
    await change({ groups: [] });
    expect(await ann.open(`${WIKI}/`)).toMatchObject(REFUSED);
  });
});

test.each([
  [
    'leaving the group',
    403,
    ({ services, ann }) => services.accounts.update(ann.id, { groups: [] }, COMMAND),
  ],
  ['a changed rule', 403, ({ change }) => change({ groups: ['board'] })],
  ['a disabled account', 401, ({ services, ann }) => services.accounts.disable(ann.id, COMMAND)],
  ['a removed account', 401, ({ services, ann }) => services.accounts.remove(ann.id, COMMAND)],
  [
    'two-step sign-in becoming required',
    401,
    ({ services }) => services.groups.update({ name: 'staff', requiresTwoStep: true }, COMMAND),
  ],
])('%s holds on the very next request', async (_, status, act) => {
  const site = await installApps({ wiki: { groups: ['staff'] } });
  const ann = await site.inWiki();
  expect(await ann.statusAt(WIKI)).toBe(200);
  await act(site);
  expect(await ann.statusAt(WIKI)).toBe(status);
});

test('a password alone does not open an app for someone with two-step sign-in', async () => {
  const site = await installApps();
  const { nextCode } = await enrol(site, await site.signIn());
  const ann = site.browser();
  const asked = await ann.signInAt(`${WIKI}/page`);
  expect((await ann.open(`${WIKI}/other`)).heading).toBe('Sign in');
  expect((await ann.submit(asked.url, { code: nextCode() })).url).toBe(`${WIKI}/page`);
});

test("participants enter only their own space's apps, and never under an account's name", async () => {
  const site = await installApps();
  const [guest, singer] = [await guestOf(site, 'party'), await guestOf(site, 'choir')];
  expect((await guest.open(`${WIKI}/`)).heading).toBe('Sign in');
  await site.change({ spaces: ['party'] });
  const { id } = (await guest.postern.session()).principal;
  expect((await guest.open(`${WIKI}/`)).json()).toEqual({
    user: `participant:${id}`,
    name: 'ann',
    email: 'ann@example.com',
    groups: '',
  });
  expect((await singer.open(`${WIKI}/`)).url).toContain('/spaces/party/request-access');
  const account = site.browser({ postern: await site.signIn() });
  expect(await account.open(`${WIKI}/`)).toMatchObject(REFUSED);

  await site.services.spaces.remove('party', COMMAND);
  expect(await guest.statusAt(WIKI)).toBe(401);
  expect(await account.open(`${WIKI}/`)).toMatchObject(REFUSED);
});

test('an app for accounts and guests offers both ways in, and a guest signs in and out through it', async () => {
  const site = await installApps();
  await guestOf(site, 'party');
  await site.change({ spaces: ['party'], anyAccount: true });
  const guest = site.browser();
  const { heading, links } = await guest.open(`${WIKI}/page`);
  expect(heading).toBe('Sign in to Wiki');
  expect(links.map((href) => href.split('?')[0])).toEqual(['/login', '/spaces/party/request-access']);
  await guest.postern.submit(links[1], { email: 'ann@example.com' });
  expect((await guest.submit(linkIn((await site.deliver()).at(-1)))).url).toBe(`${WIKI}/page`);
  await guest.submit((await guest.open(`${WIKI}/.postern/sign-out`)).url);
  expect([await guest.statusAt(WIKI), await guest.postern.session()]).toEqual([401, null]);
});

test('a key enters only the apps that name it, until it is revoked, and is never redirected', async () => {
  const { services, change, check, inWiki } = await installApps();
  const { id, key } = await services.apiKeys.add({ name: 'Backup', permissions: ['admin'] }, COMMAND);
  await change({ keys: ['backup'] });
  for (const headers of [{ 'x-api-key': key }, { authorization: `Bearer ${key}` }]) {
    const answer = await check(`${WIKI}/`, headers, 'PUT');
    expect(identityIn(answer.headers)).toEqual({ ...NOBODY, user: `service:${id}`, name: 'Backup' });
    expect((await check(`${FILES}/`, { ...PAGE, ...headers })).status).toBe(403);
  }
  const cookie = (await inWiki()).cookieFor(WIKI);
  await services.apiKeys.revoke(id, COMMAND);
  expect((await check(`${WIKI}/`, { ...PAGE, cookie, 'x-api-key': key })).status).toBe(401);
  const namesake = await services.apiKeys.add({ name: 'Backup' }, COMMAND);
  expect((await check(`${WIKI}/`, { 'x-api-key': namesake.key })).status).toBe(403);
});

test('a signed token enters only apps that opt in, under their rules, while it and its session last', async () => {
  const { signIn, check, change, advance } = await installApps({ wiki: { acceptSignedTokens: true } });
  const ann = await signIn();
  const headers = { 'x-csrf-token': (await ann.session()).csrfToken };
  const newToken = async () => (await ann.request('/api/token', { method: 'POST', headers })).json().token;
  const statusAt = async (origin, token) =>
    (await check(`${origin}/`, { authorization: `Bearer ${token}` })).status;

  const token = await newToken();
  expect([await statusAt(WIKI, token), await statusAt(FILES, token)]).toEqual([200, 401]);
  await change({ groups: ['board'] });
  expect(await statusAt(WIKI, token)).toBe(403);
  advance(HOUR_MS);
  expect(await statusAt(WIKI, token)).toBe(401);
  const fresh = await newToken();
  await ann.submit('/logout');
  expect(await statusAt(WIKI, fresh)).toBe(401);
});

test('optional mode lets everyone through, and names only those who signed in and may enter', async () => {
  const { browser, change } = await installApps({ wiki: { mode: 'optional', groups: ['staff'] } });
  const ann = browser();
  const seen = async () => (await ann.open(`${WIKI}/`)).json();
  expect(await seen()).toEqual(NOBODY);
  expect((await ann.signInAt(`${WIKI}/.postern/sign-in?rd=/page`)).url).toBe(`${WIKI}/page`);
  expect((await seen()).user).toBe('ann');
  await change({ groups: ['board'] });
  expect(await seen()).toEqual(NOBODY);
  await change({ groups: ['staff'] });
  const after = await ann.submit((await ann.open(`${WIKI}/.postern/sign-out?rd=/bye`)).url);
  expect([after.url, after.json()]).toEqual([`${WIKI}/bye`, NOBODY]);
});

test('the account page lists the apps that a person may open', async () => {
  const { signIn, change } = await installApps({ wiki: { groups: ['board'] } });
  const ann = await signIn();
  const listed = async () => (await ann.get('/account')).links.filter((href) => href.startsWith('https:'));
  expect(await listed()).toEqual([`${FILES}/`]);
  await change({ groups: ['staff'], mode: 'optional' });
  expect(await listed()).toEqual([`${FILES}/`, `${WIKI}/.postern/sign-in`]);
});
