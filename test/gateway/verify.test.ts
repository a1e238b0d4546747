import { describe, expect, test } from 'vitest';
import { COMMAND } from '../support/installation.js';
import { CONVENTIONS, FILES, identityIn, installApps, NOBODY, PAGE, WIKI } from './proxied.js';

const ANN = { user: 'ann', name: 'Ann', email: 'ann@example.com', groups: 'editors,staff' };
const PREFLIGHT = { origin: FILES, 'access-control-request-method': 'PUT' };

describe.each(Object.keys(CONVENTIONS))('behind %s', (proxy) => {
  test.each(['https://id.example.net', 'https://example.net/auth'])(
    'with Postern at %s, one sign-in opens both apps and one sign-out ends both',
    async (url) => {
      const ann = (await installApps({ proxy, url })).browser();
      const deepLink = `${WIKI}/a%2Fb/caf%C3%A9?q=1+2&next=%2Fx%3Fy&&z`;
      const arrived = await ann.signInAt(deepLink);
      expect([arrived.url, arrived.json()]).toEqual([deepLink, ANN]);
      expect((await ann.open(`${FILES}/docs`)).json()).toEqual(ANN);

      const question = await ann.open(`${WIKI}/.postern/sign-out?rd=/bye`);
      expect([question.heading, await ann.statusAt(WIKI)]).toEqual(['Sign out?', 200]);
      const after = await ann.submit(question.url);
      expect(after.trail).toContain(`${WIKI}/bye`);
      expect(after.url).toContain(`${url}/login?`);
      expect([await ann.statusAt(WIKI), await ann.statusAt(FILES)]).toEqual([401, 401]);
    },
  );

  test('a page is sent to sign in by an absolute address, with one cookie and a status that the proxy takes', async () => {
    const { check } = await installApps({ proxy });
    const { status, headers } = await check(`${WIKI}/`, PAGE);
    expect(status).toBe(proxy === 'nginx' ? 401 : 302);
    expect(headers.get('location')).toMatch(/^https:\/\/id\.example\.net\/apps\/enter\?/);
    expect(headers.getSetCookie()).toEqual([
      expect.stringMatching(
        /^__Host-[\w-]+=[\w-]{43}; Max-Age=\d+; Path=\/; HttpOnly; SameSite=Lax; Secure$/,
      ),
    ]);
  });

  test("the other convention's headers are never read, in place of its own or beside them", async () => {
    const { check, verify } = await installApps({
      proxy,
      wiki: { publicPaths: ['/open'], allowPreflight: true },
    });
    const other = CONVENTIONS[proxy === 'nginx' ? 'caddy' : 'nginx'];
    expect((await check(`${WIKI}/open`, other(`${WIKI}/private`, 'GET'))).status).toBe(200);
    expect((await check(`${WIKI}/private`, other(`${WIKI}/open`, 'GET'))).status).toBe(401);
    expect((await check(`${WIKI}/private`, { ...PREFLIGHT, ...other(`${WIKI}/`, 'OPTIONS') })).status).toBe(
      401,
    );
    const alone = await verify(proxy, other(`${WIKI}/open`, 'GET'));
    expect([alone.status, (await alone.json()).code]).toEqual([403, 'proxy_headers_missing']);
  });

  test('an unknown host is refused with no redirect, whoever asks', async () => {
    const { check, inWiki, change } = await installApps({ proxy });
    const cookie = (await inWiki()).cookieFor(WIKI);
    await change({ mode: 'optional' });
    for (const origin of [
      'https://other.example.com',
      'http://wiki.example.com',
      `${WIKI}:8443`,
      `${WIKI}:99999`,
      `${WIKI}.`,
      `${WIKI}.example.org`,
      `${WIKI}@example.org`,
      'https://example.org@wiki.example.com',
      `${WIKI}, files.example.org`,
      'https://id.example.net',
      'ftp://wiki.example.com',
      'https://',
    ]) {
      const { status, headers } = await check(`${origin}/`, { ...PAGE, cookie });
      expect([status, headers.get('location')], origin).toEqual([403, null]);
    }
    expect((await check('https://WIKI.example.com:443/', { cookie })).headers.get('remote-user')).toBe('ann');
  });

  test('whatever is not a page being opened gets a bare 401', async () => {
    const { check } = await installApps({ proxy });
    for (const [headers, method] of [
      [{}, 'GET'],
      [{ accept: 'application/json' }, 'GET'],
      [{ ...PAGE, 'x-requested-with': 'XMLHttpRequest' }, 'GET'],
      [{ ...PAGE, 'sec-fetch-dest': 'empty', 'sec-fetch-mode': 'cors' }, 'GET'],
      [PAGE, 'POST'],
      [{ ...PAGE, ...PREFLIGHT }, 'OPTIONS'],
    ]) {
      const answer = await check(`${WIKI}/`, headers, method);
      const got = [answer.status, answer.headers.get('location'), answer.headers.get('set-cookie')];
      expect(got, JSON.stringify(headers)).toEqual([401, null, null]);
    }
  });

  test('a WebSocket upgrade is checked like any request', async () => {
    const { check, inWiki } = await installApps({ proxy });
    const upgrade = { connection: 'Upgrade', upgrade: 'websocket' };
    const cookie = (await inWiki()).cookieFor(WIKI);
    expect((await check('wss://wiki.example.com/live', upgrade)).status).toBe(401);
    expect(identityIn((await check('wss://wiki.example.com/live', { ...upgrade, cookie })).headers)).toEqual(
      ANN,
    );
  });
});

test.each([
  ['a service worker', { 'sec-fetch-dest': 'empty', 'sec-fetch-mode': 'navigate' }],
  ["Android's embedded browser", { 'x-requested-with': 'com.example.mail' }],
])('a page opened through %s is sent to sign in', async (_, headers) => {
  const { check } = await installApps();
  expect((await check(`${WIKI}/`, { ...PAGE, ...headers })).status).toBe(302);
});

test('forwarded parts cannot be made to spell another address', async () => {
  const { verify } = await installApps({ wiki: { publicPaths: ['/open/*'] } });
  const honest = CONVENTIONS.traefik(`${WIKI}/private`, 'GET');
  for (const parts of [
    { 'x-forwarded-host': 'wiki.example.com/open' },
    { 'x-forwarded-host': 'wiki.example', 'x-forwarded-uri': '.com/open/x' },
    { 'x-forwarded-proto': `${WIKI}/open/x?` },
  ]) {
    expect((await verify('traefik', { ...honest, ...parts })).status).toBe(403);
  }
});

test("the origin in a proxy's configuration keeps a request from being judged by another app's rules", async () => {
  const { verify, services } = await installApps();
  await services.apps.add({ name: 'Open', url: `${WIKI}:8443`, mode: 'optional' }, COMMAND);
  const headers = CONVENTIONS.traefik(`${WIKI}:8443/`, 'GET');
  expect((await verify(`traefik?origin=${WIKI}:8443`, headers)).status).toBe(200);
  expect((await verify(`traefik?origin=${WIKI}`, headers)).status).toBe(403);
});

test('an app may let preflights through, and nothing else goes with them', async () => {
  const { check } = await installApps({ wiki: { allowPreflight: true } });
  expect(identityIn((await check(`${WIKI}/`, PREFLIGHT, 'OPTIONS')).headers)).toEqual(NOBODY);
  expect((await check(`${WIKI}/`, {}, 'OPTIONS')).status).toBe(401);
  expect((await check(`${WIKI}/`, PREFLIGHT, 'DELETE')).status).toBe(401);
});

test('names outside ASCII go as percent-encoded UTF-8, and what is missing goes as an empty header', async () => {
  const { addAccount, browser } = await installApps();
  await addAccount({ email: '', username: 'Зоя', name: 'Зоя 100% 🙂' });
  expect((await browser().signInAt(`${WIKI}/`, 'зоя')).json()).toEqual({
    ...NOBODY,
    user: '%D0%97%D0%BE%D1%8F',
    name: '%D0%97%D0%BE%D1%8F 100%25 %F0%9F%99%82',
  });
});

test('an account with no username keeps its Remote-User when its address changes', async () => {
  const { addAccount, services, browser } = await installApps();
  const { id } = await addAccount({ email: 'bob@example.com' });
  expect((await browser().signInAt(`${WIKI}/`, 'bob@example.com')).json().user).toBe(`account:${id}`);
  await services.accounts.update(id, { email: 'rob@example.com' }, COMMAND);
  expect((await browser().signInAt(`${WIKI}/`, 'rob@example.com')).json().user).toBe(`account:${id}`);
  await expect(addAccount({ email: '', username: `account:${id}` })).rejects.toMatchObject({
    code: 'username_invalid',
  });
});

test("the app's own cookies and credentials neither admit nor disturb", async () => {
  const { check, inWiki } = await installApps({ wiki: { acceptSignedTokens: true } });
  const ours = (await inWiki()).cookieFor(WIKI);
  const theirs = 'session="a b"; bare; =x; prefs={"a":1}; broken=%E0%A4%A';
  for (const own of [
    { authorization: 'Basic YW5uOnNlY3JldA==' },
    { authorization: 'Bearer eyJhbGciOiJIUzI1NiIsInR5cCI6IkpXVCJ9.e30.c2ln' },
    { 'x-api-key': 'wiki-1234' },
  ]) {
    const { headers } = await check(`${WIKI}/`, { ...own, cookie: `${theirs}; ${ours}; last=1` }, 'POST');
    expect([identityIn(headers), headers.getSetCookie()]).toEqual([ANN, []]);
    expect((await check(`${WIKI}/`, { ...own, cookie: theirs })).status).toBe(401);
  }
});

test('failed storage is a 503, even where everyone is let through', async () => {
  const { check, db } = await installApps({ wiki: { mode: 'optional' } });
  await db.close();
  expect((await check(`${WIKI}/`, PAGE)).status).toBe(503);
});
