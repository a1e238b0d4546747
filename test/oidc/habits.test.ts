import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SCOPES } from '../../src/auth/oidc/claims.js';
import { tidyAuthorization } from '../../src/web/oidc/habits.js';
import { PASSWORD } from '../support/installation.js';
import {
  answerIn,
  basic,
  CALLBACK,
  DEAD,
  errorOf,
  fieldsOf,
  LIVE,
  NO_PKCE,
  PKCE,
  VERIFIER,
  withClient,
} from './relying-party.js';

const NOT_IN_FORM = { client_id: undefined, client_secret: undefined };
const OWN_TOKEN = { grant_type: 'client_credentials' };

test('a list of scopes is read as it was meant, and gives no more than it names', async () => {
  const { signIn, forge } = await withClient();
  const browser = await signIn();
  for (const scope of [
    ' openid email',
    'openid email ',
    'openid  email',
    'openid\temail\n',
    'openid,email',
    'openid, email',
    'openid+email',
    'openid%20email',
    '"openid email"',
    "['openid', 'email']",
    'OpenID Email',
    'openid email email',
    'openid email user:email https://other.example/auth/groups',
  ]) {
    expect((await forge.signIn(browser, { scope })).scope, scope).toBe('openid email');
  }
  const { code } = answerIn(await browser.get(`${forge.path()}&scope=email`));
  expect((await forge.tokensFor(code)).scope).toBe('openid email');
});

test('an app that knows only OAuth 2.0 reads userinfo, and gets groups or offline access only by asking', async () => {
  const { signIn, forge, ann } = await withClient();
  const browser = await signIn();
  const all = [];
  for (const scope of [undefined, '', ' ', 'read:user', 'profile email']) {
    const tokens = (await forge.redeem((await forge.authorize(browser, { scope })).code)).json();
    const claims = (await forge.userinfo(tokens)).json();
    expect(claims).toMatchObject({ sub: ann.id, email: ann.email, preferred_username: 'ann' });
    expect(claims).not.toHaveProperty('groups');
    all.push(tokens);
  }
  await browser.submit('/logout');
  for (const tokens of all) expect(await forge.works(tokens)).toEqual(DEAD);
});

test('without openid, the answer names just the scopes asked for, unless a nonce calls for an ID token', async () => {
  const { signIn, addClient, ann } = await withClient();
  const [browser, wiki] = [await signIn(), await addClient({ name: 'Wiki', asksConsent: true })];
  const path = wiki.path({ scope: 'email' });
  const { text, hidden } = await browser.get(path);
  expect(text).toContain('Recognise your account');
  const allowed = await browser.post(path.replace('authorize', 'consent'), { ...hidden, answer: 'allow' });
  const first = (await wiki.redeem(answerIn(allowed).code)).json();
  const refresh = { grant_type: 'refresh_token', refresh_token: first.refresh_token, scope: 'email' };
  for (const tokens of [first, (await wiki.call('token', refresh)).json()]) {
    expect([tokens.scope, tokens.id_token]).toEqual(['email', undefined]);
    expect((await wiki.userinfo(tokens)).json()).toEqual({
      sub: ann.id,
      email: ann.email,
      email_verified: true,
    });
  }
  for (const fields of [{ nonce: 'n' }, { max_age: '60' }, { acr_values: '1' }]) {
    expect((await wiki.signIn(browser, { scope: 'email', ...fields })).claims.sub).toBe(ann.id);
  }
});

test('the scopes that an app gets without asking are on the consent page, after a fresh sign-in', async () => {
  const { visitor, forge } = await withClient({ client: { asksConsent: true } });
  const browser = visitor();
  const { location } = await browser.get(forge.path({ scope: undefined, prompt: 'login,create' }));
  const back = await browser.submit(location, { identifier: 'ann', password: PASSWORD });
  expect((await browser.get(back.location)).text).toContain('See your email address');
});

test('a refresh may repeat the scopes of the sign-in or narrow them, but not widen them', async () => {
  const { signIn, forge } = await withClient();
  const browser = await signIn();
  async function refreshed(asked, scope) {
    const { refresh_token } = await forge.signIn(browser, { scope: asked });
    const answer = (await forge.call('token', { grant_type: 'refresh_token', refresh_token, scope })).json();
    return answer.error ?? answer.scope;
  }
  for (const scope of ['openid email roles', ' email  openid ']) {
    expect(await refreshed(scope, scope)).toBe('openid email');
  }
  expect(await refreshed('roles', 'roles')).toBe('openid profile email');
  expect(await refreshed('openid', 'roles')).toBe('openid');
  expect(await refreshed('openid email', 'openid')).toBe('openid');
  for (const wider of ['openid groups', 'email,offline_access', 'GROUPS']) {
    expect(await refreshed('openid email', wider)).toBe('invalid_scope');
  }
});

test('empty, repeated and unknown values at the authorization endpoint are forgiven', async () => {
  const { signIn, forge } = await withClient();
  const browser = await signIn();
  for (const path of [
    forge.path({ nonce: '', max_age: '', prompt: '', response_mode: '', id_token_hint: '' }),
    forge.path({ prompt: 'create' }),
    forge.path({ prompt: 'postern' }),
    forge.path({ access_type: 'offline', approval_prompt: 'force', audience: 'api', resource: 'api' }),
    forge.path({ code_challenge: `${PKCE.code_challenge}=`, code_challenge_method: 's256' }),
    `${forge.path()}&client_id=${forge.client.id}&response_type=code&state=s`,
  ]) {
    const { code, state } = answerIn(await browser.get(path));
    expect([path, state, (await forge.tokensFor(code)).scope]).toEqual([path, 's', 'openid']);
  }
});

test('two different values for one parameter are refused', async () => {
  const { signIn, forge, addClient } = await withClient();
  const [browser, other] = [await signIn(), await addClient({ name: 'Other' })];
  for (const second of ['redirect_uri=https://other.example/', `client_id=${other.client.id}`]) {
    expect(await browser.get(`${forge.path()}&${second}`)).toMatchObject({ status: 400, location: null });
  }
  for (const second of [`code_challenge=${'a'.repeat(43)}`, 'code_challenge_method=plain', 'state=t']) {
    expect(answerIn(await browser.get(`${forge.path()}&${second}`)).error).toBe('invalid_request');
  }
});

test('tidying a request twice changes nothing more, and leaves only known scopes', () => {
  const name = fc.constantFrom(
    'scope',
    'nonce',
    'prompt',
    'state',
    'code_challenge',
    'code_challenge_method',
  );
  const word = fc.oneof(fc.constantFrom(...SCOPES, 'login', 's256', ' ', ',', '=', VERIFIER), fc.string());
  const value = fc.array(word, { maxLength: 3 }).map((words) => words.join(''));
  fc.assert(
    fc.property(fc.array(fc.tuple(name, value)), (pairs) => {
      const once = tidyAuthorization(new URLSearchParams(pairs));
      expect(String(tidyAuthorization(once))).toBe(String(once));
      expect(SCOPES).toEqual(expect.arrayContaining(once.get('scope').split(' ')));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('the right secret is taken however it comes, also twice', async () => {
  const { forge, signIn } = await withClient();
  const { client, secret } = forge;
  const { authorization } = basic(client.id, secret);
  for (const [fields, headers] of [
    [{}, { authorization }],
    [{ client_id: undefined }, { authorization }],
    [{ client_secret: '' }, { authorization }],
    [{}, basic(client.id, '')],
    [{}, basic('', '')],
    [{}, { authorization: 'Bearer left-over' }],
    [{ client_secret: `${secret}\n` }, {}],
    [NOT_IN_FORM, basic(client.id, `${secret}\n`)],
    [NOT_IN_FORM, { authorization: authorization.replace('Basic', 'basic').replace(/=+$/, '') }],
  ]) {
    const answer = await forge.call('token', { ...OWN_TOKEN, ...fields }, headers);
    expect([fields, headers, answer.status]).toEqual([fields, headers, 200]);
  }
  const { code } = await forge.authorize(await signIn());
  const tokens = (await forge.redeem(code, { scope: 'groups', state: 's' }, { authorization })).json();
  expect(tokens.scope).toBe('openid');
  const about = { token: tokens.access_token, token_type_hint: 'unheard_of' };
  expect((await forge.call('introspect', about, { authorization })).json().active).toBe(true);
  await forge.call('revoke', about, { authorization });
  expect(await forge.works(tokens)).toEqual(DEAD);
});

test('credentials that disagree are refused, even if one of them is right', async () => {
  const { forge, addClient } = await withClient();
  const { client, secret } = forge;
  const other = await addClient({ name: 'Other' });
  for (const [fields, headers, error] of [
    [{}, basic(client.id, 'wrong'), 'invalid_request'],
    [{ client_secret: 'wrong' }, basic(client.id, secret), 'invalid_request'],
    [{}, basic(other.client.id, other.secret), 'invalid_request'],
    [{}, basic(other.client.id, secret), 'invalid_request'],
    [{ client_secret: undefined }, basic(other.client.id, other.secret), 'invalid_request'],
    [{}, { authorization: 'Basic !' }, 'invalid_request'],
    [{ client_secret: 'wrong' }, basic(client.id, 'wrong'), 'invalid_client'],
    [NOT_IN_FORM, basic(client.id, ''), 'invalid_client'],
    [NOT_IN_FORM, basic(client.id, 'secret'), 'invalid_client'],
    [{ client_secret: ' ' }, {}, 'invalid_client'],
    [{ client_secret: undefined }, { authorization: `Bearer ${secret}` }, 'invalid_client'],
  ]) {
    const answer = await forge.call('token', { ...OWN_TOKEN, ...fields }, headers);
    expect([fields, headers, answer.json().error]).toEqual([fields, headers, error]);
  }
});

test('a public client may send an empty secret, by Basic or in the form', async () => {
  const { signIn, addClient } = await withClient();
  const [browser, page] = [await signIn(), await addClient({ name: 'Page', isPublic: true })];
  for (const [fields, headers] of [[{ client_secret: '' }], [NOT_IN_FORM, basic(page.client.id, '')]]) {
    expect((await page.redeem((await page.authorize(browser)).code, fields, headers)).status).toBe(200);
  }
});

test('a token request may be JSON, multipart, or a form with the wrong type', async () => {
  const { forge, visitor } = await withClient();
  const fields = { ...OWN_TOKEN, client_id: forge.client.id, client_secret: forge.secret };
  const post = (body) => visitor().request('/oidc/token', { method: 'POST', body });
  const json = (text) => new Blob([text], { type: 'application/json' });
  const multipart = new FormData();
  for (const [name, value] of Object.entries(fields)) multipart.set(name, value);

  for (const body of [json(JSON.stringify({ ...fields, scope: null })), multipart, `${fieldsOf(fields)}`]) {
    expect((await post(body)).status).toBe(200);
  }
  for (const text of ['{"grant_type":', '[]', '{"client_id":{"toString":1}}', '']) {
    expect(errorOf(await post(json(text))), text).toEqual([400, 'invalid_request']);
  }
});

test('a secret or a token in a URL, where proxies would log it, is not taken', async () => {
  const { forge, visitor, signIn } = await withClient();
  const { access_token } = await forge.signIn(await signIn());
  const form = { ...OWN_TOKEN, client_id: forge.client.id };
  expect((await visitor().post(`/oidc/token?client_secret=${forge.secret}`, form)).status).toBe(401);
  expect((await visitor().get(`/oidc/userinfo?access_token=${access_token}`)).status).toBe(401);
});

test('userinfo takes one token in both the header and the form, but not two', async () => {
  const { forge, visitor, signIn } = await withClient();
  const browser = await signIn();
  const [first, second] = [await forge.signIn(browser), await forge.signIn(browser)];
  const post = ({ access_token }) =>
    visitor().post('/oidc/userinfo', { access_token }, { authorization: `bearer ${first.access_token}` });
  expect([(await post(first)).status, (await post(second)).status]).toEqual([200, 400]);
});

test('PKCE cannot be dropped or added between the two requests', async () => {
  const { forge, signIn } = await withClient();
  const browser = await signIn();
  const outcome = async (asked, code_verifier) =>
    (await forge.redeem((await forge.authorize(browser, asked)).code, { code_verifier })).status;
  expect(await outcome(NO_PKCE, '')).toBe(200);
  expect(await outcome(NO_PKCE, VERIFIER)).toBe(400);
  expect(await outcome(PKCE, '')).toBe(400);
});

test('a website with a phone app has a secret and a custom scheme, which needs PKCE', async () => {
  const phone = { redirect_uri: 'app.immich:///oauth-callback' };
  const { signIn, forge, addClient } = await withClient({
    client: { redirectUris: [CALLBACK, phone.redirect_uri, 'http://localhost:2283/auth/login'] },
  });
  const browser = await signIn();
  expect(forge.client.url).toBe('https://forge.example');
  const { location } = await browser.get(forge.path(phone));
  expect(location).toMatch(/^app\.immich:\/\/\/oauth-callback\?code=/);
  const { code } = answerIn({ location });
  expect((await forge.redeem(code, { ...phone, client_secret: undefined })).status).toBe(401);
  expect(await forge.works((await forge.redeem(code, phone)).json())).toEqual(LIVE);

  expect(await forge.authorize(browser, { ...phone, ...NO_PKCE })).toMatchObject({
    error: 'invalid_request',
  });
  expect(await forge.authorize(browser, NO_PKCE)).toHaveProperty('code');
  for (const redirect_uri of ['app.immich:/oauth-callback', 'http://localhost:9/auth/login']) {
    expect(await browser.get(forge.path({ redirect_uri }))).toMatchObject({ status: 400, location: null });
  }
  for (const [settings, code] of [
    [{ redirectUris: ['photos.example:2283/auth/login'] }, 'uri_not_web'],
    [{ redirectUris: ['ftp://photos.example/'] }, 'uri_not_web'],
    [{ redirectUris: ['javascript://%0Aalert(1)'] }, 'uri_invalid'],
    [{ redirectUris: [phone.redirect_uri, 'http://photos.example/'] }, 'uri_plain'],
    [{ backchannelLogoutUri: phone.redirect_uri }, 'uri_not_web'],
  ]) {
    await expect(addClient({ name: 'Photos', ...settings })).rejects.toMatchObject({ code });
  }
});

test('a sign-out request that is refused still offers to sign out, and leads only to Postern', async () => {
  const { signIn, forge, visitor } = await withClient();
  const post_logout_redirect_uri = 'https://other.example/bye';
  const client_id = forge.client.id;
  for (const fields of [{ client_id }, { client_id: 'gone' }, { client_id, id_token_hint: 'x' }]) {
    const path = `/oidc/logout?${fieldsOf({ ...fields, post_logout_redirect_uri })}`;
    const browser = await signIn();
    const tokens = await forge.signIn(browser);
    const page = await browser.get(path);
    expect(page.links.join()).not.toContain('other.example');
    const [, action] = /<form [^>]*action="([^"]*)"/.exec(page.html);
    expect((await browser.post(action)).status).toBe(403);
    expect(await browser.session()).not.toBeNull();

    expect((await browser.post(action, page.hidden)).location).toMatch(/^(http:\/\/localhost:8420)?\/login/);
    expect([await browser.session(), await forge.works(tokens)]).toEqual([null, DEAD]);
    expect((await visitor().get(path)).html).not.toMatch(/<form.*<\/main>/s);
  }
});
