import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test, vi } from 'vitest';
import { DAY_MS, HOUR_MS } from '../../src/base/clock.js';
import { onBothDatabases, onEveryStore } from '../support/databases.js';
import { COMMAND, install, PASSWORD } from '../support/installation.js';
import { DEAD, LIVE, OFFLINE, withClient } from './relying-party.js';

const GOODBYE = 'https://forge.example/goodbye?from=postern';

/** A client's back channel. It answers with `status`, and keeps each token that it was sent. */
async function startBackChannel() {
  const channel = { status: 200, tokens: [] };
  const server = createServer(async (request, response) => {
    channel.tokens.push(new URLSearchParams(await text(request)).get('logout_token'));
    response.writeHead(channel.status, { Location: '/moved' }).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return Object.assign(channel, { backchannelLogoutUri: `http://127.0.0.1:${server.address().port}/logout` });
}

async function withBackChannel(settings) {
  const channel = await startBackChannel();
  const site = await withClient({
    ...settings,
    client: { backchannelLogoutUri: channel.backchannelLogoutUri },
  });
  /** Delivers what is due, and returns the `sid` of each logout. */
  async function told() {
    await site.work.logouts();
    return Promise.all(
      channel.tokens.splice(0).map(async (token) => (await site.forge.verify(token)).payload.sid),
    );
  }
  return { ...site, channel, told };
}

test('an app signs someone out with an expired hint, once they have agreed', async () => {
  const { signIn, visitor, forge, advance } = await withClient({ client: { postLogoutUris: [GOODBYE] } });
  const browser = await signIn();
  const first = await forge.signIn(browser);
  advance(2 * HOUR_MS);
  const tokens = (await forge.refresh(first)).json();
  const request = { id_token_hint: first.id_token, post_logout_redirect_uri: GOODBYE, state: 'a b&c' };
  const query = new URLSearchParams(request);

  const posted = await visitor().post('/oidc/logout', request, { origin: 'https://forge.example' });
  const question = await browser.get(posted.location);
  expect(question.heading).toBe('Sign out?');
  expect((await browser.post(`/oidc/logout/confirm?${query}`)).status).toBe(403);
  expect((await forge.userinfo(tokens)).status).toBe(200);

  const back = `${GOODBYE}&state=a+b%26c`;
  expect((await browser.post(`/oidc/logout/confirm?${query}`, question.hidden)).location).toBe(back);
  expect(await browser.session()).toBeNull();
  expect(await forge.works(tokens)).toEqual(DEAD);
  expect((await browser.get(forge.path())).location).toContain('/login?');
  expect((await browser.get(`/oidc/logout?${query}`)).location).toBe(back);
});

test('a sign-out leads nowhere that the client has not registered', async () => {
  const { signIn, visitor, forge, addClient, urls } = await withClient({
    client: { postLogoutUris: [GOODBYE] },
  });
  const other = await addClient({ name: 'Other' });
  const browser = await signIn();
  const tokens = await forge.signIn(browser);
  const ask = (fields, from = browser) => from.get(`/oidc/logout?${new URLSearchParams(fields)}`);
  const elsewhere = 'https://other.example/';
  const wrong = await ask({ id_token_hint: tokens.id_token, post_logout_redirect_uri: elsewhere });
  expect(wrong).toMatchObject({ status: 400, location: null });
  expect(wrong.text).toContain(elsewhere);
  expect(wrong.text).toContain('sign-out URIs');
  for (const fields of [
    { id_token_hint: 'x' },
    { id_token_hint: `${tokens.id_token.slice(0, -8)}AAAAAAAA` },
    { id_token_hint: tokens.id_token, client_id: other.client.id },
    { client_id: other.client.id, post_logout_redirect_uri: GOODBYE },
    { client_id: 'Forge' },
  ]) {
    expect(await ask(fields)).toMatchObject({ status: 400, location: null });
  }
  expect((await ask({ post_logout_redirect_uri: GOODBYE }, visitor())).location).toContain(
    `${urls.origin}/login`,
  );
  expect(await forge.works(tokens)).toEqual(LIVE);
});

onEveryStore('back-channel logout', (database) => {
  test('tells the client of each session that is ended, and of no other', async () => {
    const { signIn, forge, services, ann, told } = await withBackChannel({ database });
    async function enter(fields) {
      const browser = await signIn();
      return { browser, sid: (await forge.signIn(browser, fields)).claims.sid };
    }
    const [first, second] = [await enter(), await enter(OFFLINE)];
    await first.browser.submit('/login?again=1', { identifier: 'ann', password: PASSWORD });
    expect(await told()).toEqual([]);
    await first.browser.submit('/logout');
    expect([await told(), await told()]).toEqual([[first.sid], []]);
    await second.browser.submit(`/account/consents/${forge.client.id}/withdraw`);
    expect(await told()).toEqual([second.sid]);
    const third = await enter();
    await services.accounts.remove(ann.id, COMMAND);
    expect(await told()).toEqual([third.sid]);
  });
});

onBothDatabases('losing access to a client', (database) => {
  test('ends that person’s tokens there for good, and tells the client', async () => {
    const { signIn, forge, services, ann, told, addAccount, addClient } = await withBackChannel({ database });
    const { accounts, groups, clientApps } = services;
    const admit = (names) => clientApps.update('Forge', { groups: names }, COMMAND);
    await addAccount({ email: 'bob@example.com', groups: ['makers'] });
    const [browser, open] = [await signIn(), await addClient({ name: 'Open' })];
    const [bobs, elsewhere] = [
      await forge.signIn(await signIn('bob@example.com')),
      await open.signIn(browser),
    ];
    await admit(['staff', 'makers']);

    for (const shutOut of [
      () => accounts.update(ann.id, { groups: [] }, COMMAND),
      () => admit(['makers']),
      () => groups.remove('staff', COMMAND),
    ]) {
      const tokens = await forge.signIn(browser, OFFLINE);
      await shutOut();
      await accounts.update(ann.id, { groups: ['staff'] }, COMMAND);
      await admit(['staff', 'makers']);
      expect([await forge.works(tokens), await told()]).toEqual([DEAD, [tokens.claims.sid]]);
    }
    expect([await forge.works(bobs), await open.works(elsewhere)]).toEqual([LIVE, LIVE]);
    await admit([]);
    expect(await told()).toEqual([bobs.claims.sid]);
  });
});

test('a logout outlasts a restart and a client that is down, and is given up after a day', async () => {
  const before = await withBackChannel();
  const { channel, forge, ann, urls } = before;
  const [one, another] = [await before.signIn(), await before.signIn()];
  const { sid } = (await forge.signIn(one)).claims;
  await forge.signIn(another);
  await one.submit('/logout');
  expect(channel.tokens).toEqual([]);

  const { work, advance, logs } = await install({ database: before.storage });
  async function attemptsAfter(ms) {
    vi.setSystemTime(advance(ms));
    channel.tokens.length = 0;
    await Promise.all([work.logouts(), work.logouts()]);
    return channel.tokens.length;
  }
  channel.status = 307;
  expect([await attemptsAfter(0), await attemptsAfter(9000), await attemptsAfter(1000)]).toEqual([1, 0, 1]);
  expect(logs.at(-1)).toMatchObject({ level: 'warn', app: 'Forge', attempt: 2, error: 'It answered 307' });
  channel.status = 200;
  expect(await attemptsAfter(20_000)).toBe(1);
  const { payload, protectedHeader } = await forge.verify(channel.tokens[0]);
  expect(protectedHeader.typ).toBe('logout+jwt');
  const events = { 'http://schemas.openid.net/event/backchannel-logout': {} };
  expect(payload).toMatchObject({ iss: urls.origin, sub: ann.id, sid, events });
  expect(payload).not.toHaveProperty('nonce');
  expect(await attemptsAfter(HOUR_MS)).toBe(0);

  channel.status = 500;
  await another.submit('/logout');
  expect([await attemptsAfter(0), await attemptsAfter(DAY_MS)]).toEqual([1, 0]);
});
