import { sql } from 'kysely';
import { expect, test, vi } from 'vitest';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../src/base/clock.js';
import { unavailable } from '../../src/storage/database.js';
import { describeTables } from '../../src/storage/schema.js';
import { onBothDatabases, onEveryStore } from '../support/databases.js';
import { COMMAND, install, PASSWORD } from '../support/installation.js';
import { DEAD, LIVE, OFFLINE, relyingParty, withClient } from './relying-party.js';

const OWN_TOKEN = { grant_type: 'client_credentials' };
const errorOf = (answer) => [answer.status, answer.json().error];

onBothDatabases('codes and tokens', (database) => {
  test('a code works once, also under a race, and a replay revokes what it gave', async () => {
    const { signIn, forge, addClient, advance } = await withClient({ database });
    const browser = await signIn();
    const raced = await forge.authorize(browser);
    const answers = await Promise.all(Array.from({ length: 12 }, () => forge.redeem(raced.code)));
    expect(answers.map(errorOf).sort()).toEqual([
      [200, undefined],
      ...Array(11).fill([400, 'invalid_grant']),
    ]);

    const [{ code }, unused] = [await forge.authorize(browser), await forge.authorize(browser)];
    const other = await addClient({ name: 'Other' });
    expect(errorOf(await other.redeem(code))).toEqual([400, 'invalid_grant']);
    expect((await forge.redeem(code, { redirect_uri: 'https://forge.example/else' })).status).toBe(400);
    const tokens = await forge.tokensFor(code);
    advance(MINUTE_MS + 1);
    expect(errorOf(await forge.redeem(unused.code))).toEqual([400, 'invalid_grant']);
    expect((await forge.userinfo(tokens)).status).toBe(200);
    expect(errorOf(await forge.redeem(code))).toEqual([400, 'invalid_grant']);
    expect(await forge.works(tokens)).toEqual(DEAD);
  });

  test('two tabs may refresh at once, and a later reuse revokes that device alone', async () => {
    const { signIn, forge, advance, events } = await withClient({ database });
    const browser = await signIn();
    const [first, elsewhere] = [await forge.signIn(browser), await forge.signIn(browser)];
    const tabs = (await Promise.all([forge.refresh(first), forge.refresh(first)])).map((one) => one.json());
    expect(new Set([first, ...tabs].map((one) => one.refresh_token)).size).toBe(3);
    expect(await forge.introspect(first.refresh_token)).toEqual({ active: false });
    advance(9000);
    expect((await forge.refresh(first)).status).toBe(200);

    advance(1000);
    const latest = [];
    for (const tab of tabs) latest.push((await forge.refresh(tab)).json());
    for (const tokens of latest) expect((await forge.userinfo(tokens)).status).toBe(200);
    expect(errorOf(await forge.refresh(first))).toEqual([400, 'invalid_grant']);
    for (const tokens of latest) expect(await forge.works(tokens)).toEqual(DEAD);
    expect(await forge.works(elsewhere)).toEqual(LIVE);
    await forge.call('revoke', { token: elsewhere.refresh_token });
    expect(await events('client.token_reused')).toMatchObject([
      { subjectLabel: expect.stringContaining('ann'), detail: { app: 'Forge' } },
    ]);
  });

  test('they survive a restart and a new key, and the old key is published until its tokens expire', async () => {
    const before = await withClient({ database });
    const tokens = await before.forge.signIn(await before.signIn());
    await before.close();
    const site = await install({ database: before.storage });
    const advance = (ms) => vi.setSystemTime(site.advance(ms));
    const forge = relyingParty(site, before.forge);
    const published = async () => (await site.visitor().get('/oidc/jwks')).json().keys;
    const old = (await forge.verify(tokens.id_token)).protectedHeader.kid;
    expect((await forge.userinfo(tokens)).status).toBe(200);

    const command = await install({ database: before.storage, isServer: false });
    const kid = await command.services.signingKeys.rotate(COMMAND);
    const renewed = (await forge.refresh(tokens)).json();
    expect((await forge.verify(renewed.id_token)).protectedHeader).toMatchObject({ alg: 'RS256', kid });
    advance(HOUR_MS - 1000);
    expect((await forge.verify(tokens.id_token)).protectedHeader.kid).toBe(old);
    expect((await forge.userinfo(tokens)).status).toBe(200);

    advance(6 * MINUTE_MS);
    await site.work.cleanup();
    const publicPart = { kty: 'RSA', alg: 'RS256', use: 'sig', e: 'AQAB', n: expect.any(String) };
    expect(await published()).toEqual([{ ...publicPart, kid }]);
    expect((await forge.userinfo(tokens)).status).toBe(401);
    const signOut = () => site.visitor().get(`/oidc/logout?id_token_hint=${tokens.id_token}`);
    expect((await signOut()).status).toBe(303);

    const last = await command.services.signingKeys.rotate(COMMAND, true);
    expect(await published()).toEqual([{ ...publicPart, kid: last }]);
    expect((await signOut()).status).toBe(400);
    expect((await forge.refresh(renewed)).status).toBe(200);
  });
});

onEveryStore('a person’s tokens', (database) => {
  test('end with the session unless offline, and stop at once when the person loses access', async () => {
    const { signIn, forge, services, ann } = await withClient({ database, client: { groups: ['staff'] } });
    const { accounts, sessions } = services;
    const browser = await signIn();
    const [online, offline] = [await forge.signIn(browser), await forge.signIn(browser, OFFLINE)];
    const unused = await forge.authorize(browser, OFFLINE);
    await browser.submit('/logout');
    expect([await forge.works(online), await forge.works(offline)]).toEqual([DEAD, LIVE]);
    expect(errorOf(await forge.redeem(unused.code))).toEqual([400, 'invalid_grant']);

    await accounts.update(ann.id, { groups: [] }, COMMAND);
    await accounts.update(ann.id, { groups: ['staff'] }, COMMAND);
    expect(await forge.works(offline)).toEqual(DEAD);

    const disableForAWhile = async () => {
      await accounts.disable(ann.id, COMMAND);
      await accounts.enable(ann.id, COMMAND);
    };
    for (const end of [
      async (own) => sessions.revoke((await own.session()).session.id, COMMAND),
      disableForAWhile,
      () => accounts.remove(ann.id, COMMAND),
    ]) {
      const own = await signIn();
      const tokens = await forge.signIn(own, OFFLINE);
      expect(await forge.works(tokens)).toEqual(LIVE);
      await end(own);
      expect(await forge.works(tokens)).toEqual(DEAD);
    }
  });
});

test('refreshing keeps no idle session alive, and signing in again brings no dead token back', async () => {
  const { signIn, forge, advance, services, db, work } = await withClient();
  const browser = await signIn();
  const [first, offline] = [await forge.signIn(browser), await forge.signIn(browser, OFFLINE)];
  advance(6 * DAY_MS);
  const later = (await forge.refresh(first)).json();
  expect((await forge.userinfo(later)).status).toBe(200);
  advance(DAY_MS);
  expect((await forge.refresh(later)).status).toBe(400);
  await browser.submit('/login', { identifier: 'ann', password: PASSWORD });
  expect(await browser.session()).not.toBeNull();
  expect((await forge.refresh(later)).status).toBe(400);

  const kept = (await forge.refresh(offline)).json();
  expect((await forge.userinfo(kept)).status).toBe(200);
  await services.groups.update({ name: 'staff', requiresTwoStep: true }, COMMAND);
  expect(await forge.works(kept)).toEqual(DEAD);

  advance(30 * DAY_MS + 1);
  await work.cleanup();
  for (const table of ['oidc_tokens', 'oidc_grants', 'oidc_sign_ins']) {
    expect(await db.sql.selectFrom(table).selectAll().execute()).toEqual([]);
  }
});

test('a new password ends every token: of a session long gone, and of a cookie stolen from this browser', async () => {
  const { signIn, visitor, forge } = await withClient();
  const [gone, browser, thief] = [await signIn(), await signIn(), visitor()];
  for (const cookie of browser.cookies) thief.cookies.set(...cookie);
  const [left, stolen] = [await forge.signIn(gone, OFFLINE), await forge.signIn(thief, OFFLINE)];
  await gone.submit('/logout');
  await browser.submit('/login?again=1', { identifier: 'ann', password: PASSWORD });
  await browser.submit('/account/password', { password: 'copper heron saddle drizzle' });
  expect([await forge.works(left), await forge.works(stolen)]).toEqual([DEAD, DEAD]);
  expect(await forge.works(await forge.signIn(browser, { prompt: 'none' }))).toEqual(LIVE);
});

test('only its own client can inspect, refresh or revoke a person’s token', async () => {
  const { signIn, forge, addClient, ann, urls } = await withClient();
  const other = await addClient({ name: 'Other' });
  const browser = await signIn();
  const tokens = await forge.signIn(browser, { scope: 'openid email' });
  const about = {
    active: true,
    sub: ann.id,
    client_id: forge.client.id,
    scope: 'openid email',
    iss: urls.origin,
  };
  for (const token of [tokens.access_token, tokens.refresh_token]) {
    expect(await other.introspect(token)).toEqual({ active: false });
    await other.call('revoke', { token });
    expect(await forge.introspect(token)).toMatchObject(about);
  }
  expect(errorOf(await other.refresh(tokens))).toEqual([400, 'invalid_grant']);
  const wider = { grant_type: 'refresh_token', refresh_token: tokens.refresh_token, scope: 'openid groups' };
  expect(errorOf(await forge.call('token', wider))).toEqual([400, 'invalid_scope']);

  expect((await forge.call('revoke', { token: 'unknown\0' })).status).toBe(200);
  expect((await forge.call('revoke', { token: tokens.refresh_token })).status).toBe(200);
  expect(await forge.works(tokens)).toEqual(DEAD);
  const next = await forge.signIn(browser);
  await forge.call('revoke', { token: next.access_token });
  const refusal = await forge.userinfo(next);
  expect([refusal.status, refusal.headers.get('www-authenticate')]).toEqual([
    401,
    expect.stringContaining('invalid_token'),
  ]);
});

test('a client’s token for itself names no person and no scope, and ends with its secret', async () => {
  const { forge, addClient, services, visitor } = await withClient();
  const [service, phone] = [
    await addClient({ name: 'Service' }),
    await addClient({ name: 'Phone', isPublic: true }),
  ];
  const tokens = (await forge.call('token', { ...OWN_TOKEN, scope: 'openid admin' })).json();
  expect(tokens).toEqual({ access_token: expect.any(String), expires_in: 3600, token_type: 'Bearer' });
  const seen = await service.introspect(tokens.access_token);
  expect([seen.active, seen.client_id, seen.sub, seen.scope]).toEqual([
    true,
    forge.client.id,
    undefined,
    undefined,
  ]);
  expect(await phone.introspect(tokens.access_token)).toEqual({ active: false });
  expect((await forge.userinfo(tokens)).status).toBe(401);
  expect(
    (await visitor().get('/api/session', { authorization: `Bearer ${tokens.access_token}` })).status,
  ).toBe(401);
  expect((await phone.call('token', OWN_TOKEN)).status).toBe(400);
  const password = { grant_type: 'password', username: 'ann', password: PASSWORD };
  expect(errorOf(await forge.call('token', password))).toEqual([400, 'unsupported_grant_type']);

  await services.clientApps.replaceSecret('Forge', COMMAND);
  expect(await service.introspect(tokens.access_token)).toEqual({ active: false });
  expect(errorOf(await forge.call('token', OWN_TOKEN))).toEqual([401, 'invalid_client']);
});

test('wrong secrets are audited and limited, and never hold up the right one', async () => {
  const { forge, events } = await withClient({ limits: { secretsPerClient: { max: 3 } } });
  const statuses = [];
  for (const client_secret of ['wrong', undefined, `${forge.secret}x`, 'wrong']) {
    statuses.push((await forge.call('token', { ...OWN_TOKEN, client_secret })).status);
  }
  expect(statuses).toEqual([401, 401, 401, 429]);
  expect((await events('client.refused'))[0]).toMatchObject({ subjectLabel: 'Forge' });
  const basic = { authorization: `Basic ${btoa(`${forge.client.id}:${forge.secret}`)}` };
  expect((await forge.call('token', { ...OWN_TOKEN, client_secret: undefined }, basic)).status).toBe(200);
  expect(errorOf(await forge.call('token', { ...OWN_TOKEN, more: 'x'.repeat(70_000) }))).toEqual([
    413,
    'invalid_request',
  ]);
});

test('a script can read the answers of a public client, at its own origin only', async () => {
  const { signIn, forge, addClient, visitor } = await withClient();
  const page = await addClient({ name: 'Page', isPublic: true });
  const browser = await signIn();
  const origin = 'https://forge.example';
  async function readableBy(party, from) {
    const { status, headers } = await party.redeem(
      (await party.authorize(browser)).code,
      {},
      { origin: from },
    );
    expect([status, headers.get('cache-control'), headers.get('set-cookie')]).toEqual([
      200,
      'no-store',
      null,
    ]);
    expect(headers.has('access-control-allow-credentials')).toBe(false);
    return headers.get('access-control-allow-origin');
  }
  expect(await readableBy(page, origin)).toBe(origin);
  expect([await readableBy(page, 'https://other.example'), await readableBy(forge, origin)]).toEqual([
    null,
    null,
  ]);
  expect(await readableBy(page, `${origin}\x01`)).toBeNull();
  const { status, headers } = await visitor().request('/oidc/userinfo', {
    method: 'OPTIONS',
    headers: {
      origin,
      'access-control-request-method': 'GET',
      'access-control-request-headers': 'authorization',
    },
  });
  expect([status, headers.get('access-control-allow-headers')]).toEqual([204, 'authorization']);
});

test('no code, token, secret or private key can be read in the database or the log', async () => {
  const { signIn, forge, db, logs, services } = await withClient({ logLevel: 'debug' });
  const { code } = await forge.authorize(await signIn(), OFFLINE);
  const first = await forge.tokensFor(code);
  const second = (await forge.refresh(first)).json();
  const own = (await forge.call('token', OWN_TOKEN)).json();
  let kept = JSON.stringify(logs);
  for (const { name } of await describeTables(db)) {
    kept += JSON.stringify((await sql`select * from ${sql.id(name)}`.execute(db.sql)).rows);
  }
  expect(kept).toContain('RefreshToken');
  const tokens = [first, second].flatMap((one) => [one.access_token, one.refresh_token, one.id_token]);
  for (const secret of [
    code,
    forge.secret,
    own.access_token,
    (await services.signingKeys.current()).d,
    ...tokens,
  ]) {
    expect(secret.length).toBeGreaterThanOrEqual(43);
    expect(kept).not.toContain(secret);
  }
});

test('a storage failure is a 503 wherever it strikes, and never a refused token', async () => {
  const { signIn, forge, services, close, visitor, advance } = await withClient();
  const browser = await signIn();
  const tokens = await forge.signIn(browser);
  const hint = { id_token_hint: tokens.id_token };
  const calls = [
    () => forge.refresh(tokens),
    () => forge.userinfo(tokens),
    () => forge.call('introspect', { token: tokens.access_token }),
  ];
  const pages = [
    () => browser.get(forge.path(hint)),
    () => browser.get(`/oidc/logout?id_token_hint=${tokens.id_token}`),
  ];
  async function expectOutage(requests) {
    for (const request of requests) {
      const { status, headers, html } = await request();
      expect([status, headers.get('retry-after'), headers.get('set-cookie')]).toEqual([503, '5', null]);
      if (calls.includes(request)) expect(JSON.parse(html).error).toBe('temporarily_unavailable');
    }
  }
  for (const [service, method, requests] of [
    ['issuedTokens', 'find', calls],
    ['grants', 'findLive', calls],
    ['clientApps', 'find', [...calls, ...pages]],
    ['issuedTokens', 'save', [calls[0], pages[0]]],
  ]) {
    const failing = vi.spyOn(services[service], method).mockRejectedValue(unavailable(new Error('Gone')));
    await expectOutage(requests);
    failing.mockRestore();
  }
  // The app tries again once storage is back, which may be long after the grace for two tabs.
  advance(MINUTE_MS);
  expect(await forge.works(tokens)).toEqual(LIVE);
  await close();
  await expectOutage([...calls, ...pages, () => visitor().get('/oidc/jwks')]);
});

test('ending everyone’s sessions ends the offline access of those who have none', async () => {
  const { signIn, forge, administrator } = await withClient();
  const [browser, admin] = [await signIn(), await administrator()];
  const tokens = await forge.signIn(browser, OFFLINE);
  await browser.submit('/logout');
  await admin.submit('/admin/sessions/revoke');
  expect(await forge.works(tokens)).toEqual(DEAD);
  expect(await admin.session()).not.toBeNull();
});
