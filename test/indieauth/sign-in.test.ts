import { expect, test } from 'vitest';
import { DAY_MS, MINUTE_MS } from '../../src/base/clock.js';
import { onBothDatabases } from '../support/databases.js';
import {
  html,
  json,
  redirectTo,
  startIndieAuthServer,
  startIndieLogin,
  startSite,
} from '../support/indieauth.js';
import { COMMAND } from '../support/installation.js';
import { installWithServer, refusalOf } from './steps.js';

function changed(url, parameters) {
  const result = new URL(url);
  for (const [name, value] of Object.entries(parameters)) {
    if (value === null) result.searchParams.delete(name);
    else result.searchParams.set(name, value);
  }
  return result.href;
}

test('a sign-in returns to where it began, and its session slides for 30 days', async () => {
  const { server, signInAs, visitor, advance, events } = await installWithServer();
  const link = (await visitor().get('/login?rd=/admin')).links.find((href) => href.includes('indieauth'));
  const { browser, answer } = await signInAs(server.url.slice(0, -1), visitor(), link);
  expect(answer.location).toBe('http://localhost:8420/admin');
  expect((await events('website.tried'))[0].detail).toEqual({ me: server.url });
  expect((await events('sign_in.succeeded'))[0].detail).toEqual({ method: 'indieauth' });
  for (const [days, method] of [
    [29, 'indieauth'],
    [29, 'indieauth'],
    [30, undefined],
  ]) {
    advance(days * DAY_MS);
    expect((await browser.session())?.session.method).toBe(method);
  }
});

test('the client_id serves metadata that lists the redirect URI, under a path too', async () => {
  const { server, setOut, visitor, app } = await installWithServer({ url: 'https://example.com/auth' });
  await setOut();
  const { client_id, redirect_uri } = server.requests.find(({ key }) => key === '/auth').fields;
  expect(redirect_uri).toBe('https://example.com/auth/login/indieauth/callback');
  expect(app.handles(new URL(client_id).pathname)).toBe(true);
  expect((await visitor().get(client_id)).json()).toMatchObject({
    client_id,
    client_uri: 'https://example.com/',
    redirect_uris: [redirect_uri],
  });
});

test('only the page with the website form may post to other sites', async () => {
  const { visitor } = await installWithServer({
    indieAuth: { adminMe: 'ann.example', dangerouslyAllowLocalServers: false },
  });
  const formAction = ({ headers }) => /form-action ([^;]*)/.exec(headers.get('content-security-policy'))[1];
  const refused = await visitor().submit('/login/indieauth', { me: 'not a website' });
  expect([refused.status, refused.html.includes('value="not a website"')]).toEqual([400, true]);
  const answers = [await visitor().get('/login/indieauth'), refused, await visitor().get('/login')];
  expect(answers.map(formAction)).toEqual(["'self' https:", "'self' https:", "'self'"]);
});

test.each([
  ['no website could sign in', {}],
  ['the method is off', { methods: { indieAuth: false } }],
])('nothing is offered or fetched when %s', async (_name, settings) => {
  const postern = await installWithServer({ ...settings, indieAuth: { adminMe: undefined } });
  const { server, services, visitor, addAccount } = postern;
  if (settings.methods) await services.websites.link((await addAccount()).id, server.url, COMMAND);
  const browser = visitor();
  const { hidden, text } = await browser.get('/login');
  expect(text).not.toContain('website');
  expect(refusalOf(await browser.post('/login/indieauth', { ...hidden, me: server.url }))).toBe(
    '403 method_off',
  );
  expect(server.connections).toBe(0);
});

onBothDatabases('IndieAuth state', (database) => {
  test('it works once, however many requests race', async () => {
    const { server, setOut } = await installWithServer({ database });
    const { browser, callback } = await setOut();
    const answers = await Promise.all(Array.from({ length: 5 }, () => browser.get(callback)));
    expect(answers.map(({ status }) => status).sort()).toEqual([303, 400, 400, 400, 400]);
    expect(server.requests.filter(({ key }) => key === 'POST /auth')).toHaveLength(1);
  });

  test('it lasts five minutes, and another browser can neither use nor spend it', async () => {
    const { setOut, visitor, advance } = await installWithServer({ database });
    const [prompt, late] = [await setOut(), await setOut()];
    advance(5 * MINUTE_MS - 1);
    expect(refusalOf(await visitor().get(prompt.callback))).toBe('400 indieauth_state_invalid');
    expect((await prompt.browser.get(prompt.callback)).status).toBe(303);
    advance(1);
    expect(refusalOf(await late.browser.get(late.callback))).toBe('400 indieauth_state_invalid');
  });
});

test.each([
  [{ state: null }, '400 indieauth_state_invalid', 'indieauth_state_invalid'],
  [{ state: 'A'.repeat(43) }, '400 indieauth_state_invalid', 'indieauth_state_invalid'],
  [{ iss: 'https://other.example/' }, '400 indieauth_wrong_issuer', 'indieauth_wrong_issuer'],
  [{ iss: null }, '400 indieauth_wrong_issuer', 'indieauth_wrong_issuer'],
  [{ error: 'access_denied', code: null }, '403 indieauth_denied', 'indieauth_denied'],
  [{ error: 'server_error' }, '502 indieauth_provider_failed', 'bad_callback'],
  [{ code: null }, '502 indieauth_provider_failed', 'bad_callback'],
  [{ code: 'made-up' }, '502 indieauth_provider_failed', 'bad_status'],
])('a callback with %j is a %s, is audited, and offers a new start', async (parameters, refusal, reason) => {
  const { setOut, events } = await installWithServer();
  const { browser, callback } = await setOut();
  const answer = await browser.get(changed(callback, parameters));
  expect([refusalOf(answer), answer.links]).toEqual([refusal, ['/login/indieauth']]);
  expect((await events('sign_in.failed')).map(({ detail }) => detail)).toEqual([
    { method: 'indieauth', reason },
  ]);
  expect(await browser.session()).toBeNull();
});

test("a code taken from someone else's sign-in fails on PKCE", async () => {
  const { setOut } = await installWithServer();
  const [victim, thief] = [await setOut(), await setOut()];
  const code = new URL(victim.callback).searchParams.get('code');
  expect((await thief.browser.get(changed(thief.callback, { code }))).status).toBe(502);
});

test.each([
  [{}, 303],
  [{ iss: null }, 303],
  [{ iss: 'https://other.example/' }, 400],
])('by the legacy link, a callback with %j is a %i', async (parameters, status) => {
  const server = await startIndieAuthServer();
  const { setOut } = await installWithServer({ server, indieAuth: { adminMe: `${server.url}legacy` } });
  const { browser, callback } = await setOut(`${server.url}legacy`);
  expect((await browser.get(changed(callback, parameters))).status).toBe(status);
});

test.each([
  ['an error', () => json({}, 500), 502],
  ['a page', () => html('<h1>Hello</h1>'), 502],
  ['no valid me', () => json({ me: 'ann' }), 502],
  ['a dropped connection', () => (response) => response.destroy(), 502],
  [
    'a form',
    (me) => html(`${new URLSearchParams({ me })}`, { 'content-type': 'application/x-www-form-urlencoded' }),
    303,
  ],
])('redemption that is answered with %s', async (_name, reply, status) => {
  const { server, signInAs } = await installWithServer();
  server.pages['POST /auth'] = reply(server.url);
  expect((await signInAs()).answer.status).toBe(status);
});

test('a website that fails is a 502 that leads back to the form, and one with no server is a 400 on it', async () => {
  const { visitor } = await installWithServer();
  const site = await startSite({ '/': html('Hello') });
  const failed = await visitor().submit('/login/indieauth?rd=/admin', { me: `${site.url}gone` });
  expect(refusalOf(failed)).toBe('502 indieauth_provider_failed');
  const again = await visitor().get(failed.links[0]);
  expect([again.hidden.rd, again.html.includes(`value="${site.url}gone"`)]).toEqual(['/admin', true]);
  const plain = await visitor().submit('/login/indieauth', { me: site.url });
  expect([plain.status, plain.text]).toEqual([
    400,
    expect.stringContaining('does not name an IndieAuth server'),
  ]);
});

test.each(['ben', '?'])("someone else's website, at %s on the same host, is a 403", async (path) => {
  const { server, signInAs, services, events } = await installWithServer();
  expect(refusalOf((await signInAs(server.url + path)).answer)).toBe('403 indieauth_not_allowed');
  expect((await events('sign_in.failed'))[0].detail).toMatchObject({
    me: server.url + path,
    reason: 'unknown_account',
  });
  expect(await services.accounts.count()).toBe(0);
});

test('the identity is the me that comes back, once that names the same server', async () => {
  const { server, signInAs } = await installWithServer();
  server.me = server.url;
  expect((await signInAs(`${server.url}ben`)).answer.status).toBe(303);
  server.me = `${server.url}ben`;
  expect(refusalOf((await signInAs(server.url)).answer)).toBe('403 indieauth_not_allowed');
});

test('a me from the redirects of discovery is not looked up again', async () => {
  const { server, signInAs } = await installWithServer();
  server.me = server.url;
  const alias = await startSite({ '/': redirectTo(server.url, 301) });
  expect((await signInAs(alias.url)).answer.status).toBe(303);
  expect(server.requests.filter(({ key }) => key === '/')).toHaveLength(1);
});

test("a stranger's server cannot vouch for the administrator", async () => {
  const { server, signInAs } = await installWithServer();
  const rogue = Object.assign(await startIndieAuthServer(), { me: server.url });
  expect(refusalOf((await signInAs(rogue.url)).answer)).toBe('403 indieauth_unconfirmed');
  server.pages['/'] = html('No server here');
  expect(refusalOf((await signInAs(rogue.url)).answer)).toBe('403 indieauth_unconfirmed');
});

test('starts and bad callbacks are limited by client, before anything is fetched', async () => {
  const { server, setOut, events } = await installWithServer({ limits: { websitesPerClient: { max: 2 } } });
  const { browser, callback } = await setOut();
  const guess = async () => (await browser.get(changed(callback, { state: 'x' }))).status;
  expect([await guess(), await guess()]).toEqual([400, 429]);
  const fetched = server.requests.length;
  const held = await browser.submit('/login/indieauth', { me: server.url });
  expect([held.status, held.headers.has('retry-after'), server.requests.length]).toEqual([
    429,
    true,
    fetched,
  ]);
  expect(await events('sign_in.throttled')).toMatchObject([{ times: 2 }]);
  expect((await browser.get(callback)).status).toBe(303);
});

test('a second step is still asked for', async () => {
  const { signInAs } = await installWithServer({ twoStep: { requiredOfAdmins: true } });
  const { browser, answer } = await signInAs();
  expect([answer.location, await browser.session()]).toEqual(['http://localhost:8420/login/code', null]);
});

test('through indielogin.com, the service is believed and the website is never fetched', async () => {
  const service = await startIndieLogin();
  const clientId = 'http://localhost:8420/';
  service.registered.push(clientId);
  const { server, signInAs, setOut } = await installWithServer({
    indieAuth: { serviceUrl: service.url.slice(0, -1), clientId },
  });
  expect((await (await signInAs()).browser.session()).principal.permissions).toEqual(['admin']);
  expect(refusalOf((await signInAs(`${server.url}ben`)).answer)).toBe('403 indieauth_not_allowed');
  for (const [parameters, status] of [
    [{ iss: server.url }, 400],
    [{ code: 'expired' }, 502],
  ]) {
    const { browser, callback } = await setOut();
    expect((await browser.get(changed(callback, parameters))).status).toBe(status);
  }
  service.me = server.url;
  expect((await signInAs(`${server.url}ben`)).answer.status).toBe(303);
  expect(server.connections).toBe(0);
});
