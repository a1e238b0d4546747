import { expect, test } from 'vitest';
import { z } from 'zod';
import { MINUTE_MS } from '../../src/base/clock.js';
import { createRouter } from '../../src/web/http/router.js';
import { makeAppPassword } from '../gateway/app-passwords.js';
import { person, startDirectory } from '../ldap/directory.js';
import { OPEN, signUp } from '../sign-up/steps.js';
import { addPasskey, createAuthenticator } from '../support/authenticator.js';
import { onBothDatabases } from '../support/databases.js';
import { COMMAND, PASSWORD } from '../support/installation.js';
import { programs } from '../support/programs.js';
import { CLIENT, startProvider } from '../support/provider.js';
import { enrol } from '../support/totp.js';
import { clientOf, sessionClient, withApi } from './client.js';

const operationsOf = ({ paths }) =>
  Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({
      ...operation,
      method: method.toUpperCase(),
      path,
    })),
  );
const validate = (content, type, value) => z.fromJSONSchema(content[type].schema).parse(value);

/** `checked(client)` holds each request and its successful answer to the served document, and ticks it off. */
async function againstDocument({ sending }) {
  const operations = operationsOf((await sending({})('GET', '/openapi.json')).body);
  const find = createRouter(operations);
  const uncalled = new Set(operations.map(({ operationId }) => operationId));
  const checked = (client) => async (method, path, sent) => {
    const { pathname, searchParams } = new URL(`http://localhost/api${path}`);
    const { operationId, parameters, requestBody, responses } = find(pathname).routes.get(method);
    expect(parameters.map(({ name }) => name)).toEqual(expect.arrayContaining([...searchParams.keys()]));
    if (sent) validate(requestBody.content, 'application/json', sent);
    const { status, body, headers } = await client(method, path, sent);
    expect(responses[status], `${method} ${path}: ${JSON.stringify(body)}`).toBeDefined();
    if (status !== 204) validate(responses[status].content, headers.get('content-type'), body);
    uncalled.delete(operationId);
    return body;
  };
  return { checked, uncalled };
}

async function providers(call, site) {
  const { issuer, approve } = await startProvider();
  await call('POST', '/providers', { name: 'corp', issuer, ...CLIENT });
  const corp = await call('PATCH', '/providers/corp', { groupMap: [{ value: 'eng', group: 'dev' }] });
  expect((await call('GET', '/providers')).items).toEqual([corp]);
  const { id, email } = await site.addAccount({ email: 'linked@example.com' });
  const browser = await site.signIn(email);
  await browser.get(approve((await browser.submit('/account/providers/corp/link')).location, { sub: 'one' }));
  const [identity] = (await call('GET', `/accounts/${id}/identities`)).items;
  await call('DELETE', `/accounts/${id}/identities/${identity.id}`);
  await call('DELETE', `/providers/${(await call('GET', '/providers/corp')).id}`);
}

async function accountsAndGroups(call, site) {
  const { signIn, visitor, deliver } = site;
  await call('POST', '/groups', { name: 'Staff', description: 'Works here', permissions: ['read'] });
  await call('PATCH', '/groups/staff', { permissions: ['write'] });
  const fields = { email: 'ann@example.com', username: 'ann', groups: ['staff'] };
  const one = `/accounts/${(await call('POST', '/accounts', { ...fields, password: PASSWORD })).id}`;
  const ann = await call('PATCH', one, { name: 'Ann', username: null });
  expect(ann).toMatchObject({
    ...fields,
    groups: ['Staff'],
    name: 'Ann',
    username: null,
    permissions: ['write'],
  });
  expect((await call('GET', '/accounts?group=staff')).items).toEqual([ann]);
  await call('PATCH', '/groups/staff/claims', { set: { roles: ['read'], quota: 1 } });
  await call('PATCH', `${one}/claims`, { set: { quota: 2 } });
  expect((await call('GET', '/groups/staff/claims')).claims).toEqual({ roles: ['read'], quota: 1 });
  expect((await call('GET', `${one}/claims`)).claims).toEqual({ quota: 2 });
  expect((await call('GET', `${one}/claims/merged`)).claims).toEqual({ roles: ['read'], quota: 2 });
  const staff = await call('GET', '/groups/staff');
  expect(staff).toMatchObject({ description: 'Works here', memberCount: 1 });
  expect((await call('GET', '/groups?search=sta')).items).toEqual([staff]);

  const revokeListed = async () => {
    const { items } = await call('GET', `/sessions?account=${ann.id}`);
    await call('DELETE', `/sessions/${items[0].id}`);
  };
  const action = (name) => () => call('POST', `${one}/${name}`);
  const resetTwoStep = (browser) => enrol(site, browser).then(action('reset-two-step'));
  for (const end of [revokeListed, action('sign-out'), resetTwoStep, action('disable')]) {
    const browser = await signIn();
    await end(browser);
    expect(await browser.session()).toBeNull();
  }
  await call('POST', `${one}/enable`);
  await call('POST', `${one}/unlock`);
  await deliver();
  for (const action of ['send-link', 'send-reset']) {
    await call('POST', `${one}/${action}`);
    expect(await deliver()).toMatchObject([{ to: 'ann@example.com' }]);
  }
  const browser = visitor();
  await browser.submit((await call('POST', `${one}/link`)).url);
  expect((await browser.session()).principal.id).toBe(ann.id);
  await call('DELETE', '/groups/staff');
  expect((await call('GET', one)).groups).toEqual([]);
  await call('DELETE', one);
  const { items } = await call('GET', `/audit?subjectId=${ann.id}&event=account.removed`);
  expect(items).toMatchObject([{ actorLabel: 'admin@example.com' }]);
}

async function invites(call, { visitor }) {
  const first = await call('POST', '/invites', { username: 'ben', note: 'New' });
  const { url, ...second } = await call('POST', `/invites/${first.id}/reissue`);
  expect((await call('GET', '/invites')).items).toEqual([second]);
  expect([(await visitor().get(first.url)).status, (await visitor().get(url)).status]).toEqual([400, 200]);
  await call('DELETE', `/invites/${second.id}`);
  expect((await call('GET', '/invites')).items).toEqual([]);
}

async function spaces(call, { visitor, deliver, checked }) {
  const fields = [{ name: 'diet', label: 'Diet', type: 'text' }];
  await call('POST', '/spaces', {
    slug: 'party',
    name: 'Party',
    fields,
    details: [{ label: 'At', value: '8' }],
  });
  await call('PATCH', '/spaces/party', { state: 'open', capacity: 5 });
  const { id } = await call('POST', '/spaces/party/participants', { name: 'Cy', email: 'cy@example.com' });
  const one = `/participants/${id}`;
  await call('PATCH', one, { answers: { diet: 'No nuts' } });
  const cy = await call('GET', one);
  expect(cy).toMatchObject({ name: 'Cy', answers: { diet: 'No nuts' } });
  expect((await call('GET', '/spaces/party/participants?includeWithdrawn=true')).items).toEqual([cy]);
  const party = await call('GET', '/spaces/party');
  expect(party).toMatchObject({ capacity: 5, participantCount: 1, fields });
  expect((await call('GET', '/spaces')).items).toEqual([party]);
  await deliver();
  await call('POST', `${one}/resend`);
  expect(await deliver()).toMatchObject([{ to: 'cy@example.com' }]);
  const browser = visitor();
  await browser.submit((await call('POST', `${one}/link`)).url);
  expect((await call('GET', `/sessions?participant=${id}`)).items).toMatchObject([{ owner: { id } }]);
  const guest = checked(await sessionClient(browser));
  await guest('GET', '/session?kind=participant');
  await guest('POST', '/token?kind=participant');
  await call('DELETE', one);
  expect(await browser.session()).toBeNull();
  await call('DELETE', '/spaces/party');
  expect((await call('GET', '/spaces')).items).toEqual([]);
}

async function appsAndKeys(call, { sending, checked }) {
  const { id, key } = await call('POST', '/keys', { name: 'ci', expiresInDays: 30 });
  await checked(sending({ 'x-api-key': key }))('GET', '/session');
  await call('POST', '/apps', { name: 'wiki', url: 'https://wiki.example.com', groups: ['admins'] });
  const wiki = await call('PATCH', '/apps/wiki', { keys: ['ci'], publicPaths: ['/health'] });
  expect(wiki).toMatchObject({ anyAccount: false, groups: ['admins'], keys: [id] });
  expect([await call('GET', `/apps/${wiki.id}`), (await call('GET', '/apps')).items]).toEqual([wiki, [wiki]]);
  expect((await call('GET', '/apps/wiki/config?proxy=nginx')).config).toContain('wiki.example.com');
  await call('DELETE', '/apps/wiki');
  await call('DELETE', `/keys/${id}`);
  expect([(await call('GET', '/apps')).items, (await call('GET', '/keys')).items]).toEqual([[], []]);
}

async function clients(call) {
  const redirectUris = ['https://forge.example/callback'];
  const { id, secret } = await call('POST', '/clients', { name: 'forge', redirectUris, groups: ['admins'] });
  const forge = await call('PATCH', `/clients/${id}`, { asksConsent: true });
  expect(forge).toMatchObject({ redirectUris, anyAccount: false, asksConsent: true, isPublic: false });
  expect([await call('GET', '/apps/forge'), (await call('GET', '/apps')).items]).toEqual([forge, [forge]]);
  expect(forge).not.toHaveProperty('secret');
  const replaced = await call('POST', '/clients/forge/secret');
  expect([secret.length, replaced.secret.length, secret === replaced.secret]).toEqual([43, 43, false]);
  await call('DELETE', `/apps/${id}`);
  expect((await call('GET', '/apps')).items).toEqual([]);
}

async function appPasswords(call, site) {
  const app = await call('POST', '/apps', {
    name: 'dav',
    url: 'https://dav.example.com',
    allowAppPasswords: true,
  });
  const { id } = await site.addAccount({ email: 'eve@example.com' });
  await makeAppPassword(await site.signIn('eve@example.com'), app);
  const path = `/accounts/${id}/app-passwords`;
  await call('DELETE', `${path}/${(await call('GET', path)).items[0].id}`);
  expect((await call('GET', path)).items).toEqual([]);
}

async function signUps(call, site) {
  const [first, second] = [await signUp(site, 'one@example.com'), await signUp(site, 'two@example.com')];
  await call('POST', `/accounts/${first.id}/approve`);
  expect((await call('GET', '/sign-ups')).items).toMatchObject([{ id: second.id, isApproved: false }]);
  await call('POST', `/accounts/${second.id}/decline`);
  expect((await call('GET', '/sign-ups')).items).toEqual([]);
}

async function signingIn(_call, site) {
  await site.addAccount({ email: 'dee@example.com' });
  const credentials = { identifier: 'dee@example.com', password: PASSWORD };
  const browser = site.visitor();
  const { csrfToken } = await site.checked(clientOf(browser))('GET', '/csrf');
  const stranger = clientOf(browser, { 'x-csrf-token': csrfToken });
  await site.checked(stranger)('POST', '/login/link', { email: 'dee@example.com' });
  await site.checked(stranger)('POST', '/login', credentials);
  await site.checked(stranger)('GET', '/session/expiry?kind=account');
  await site.checked(stranger)('POST', '/sign-up', { email: 'new@example.com' });
  const passkey = createAuthenticator();
  const prove = async (path, authenticator) => {
    const { options, flow } = await site.checked(stranger)('POST', `${path}/options`);
    await site.checked(stranger)('POST', path, { flow, credential: authenticator.get(options) });
  };
  await addPasskey(browser, passkey);
  await prove('/login/passkey', passkey);
  const { nextCode } = await enrol(site, browser);
  await site.checked(await sessionClient(browser))('POST', '/logout');
  await stranger('POST', '/login', credentials);
  await site.checked(stranger)('POST', '/login/code', { code: nextCode() });
  await stranger('POST', '/login', credentials);
  await prove('/login/code/key', passkey);
  expect((await browser.session()).principal.email).toBe('dee@example.com');
}

onBothDatabases('the JSON API', (database) => {
  test.skipIf(!programs.slapd.path)(
    'does what each operation says, and answers as its OpenAPI document says',
    async () => {
      const { settings: ldap } = await startDirectory([person('listed')]);
      const site = await withApi({ database, ldap, twoStep: { securityKeys: true }, ...OPEN });
      const { checked, uncalled } = await againstDocument(site);
      const call = checked(await sessionClient(await site.administrator()));
      for (const area of [
        accountsAndGroups,
        invites,
        spaces,
        appsAndKeys,
        clients,
        providers,
        appPasswords,
        signUps,
        signingIn,
      ]) {
        await area(call, { ...site, checked });
      }
      expect((await call('POST', '/ldap/sync', { dryRun: false })).counts.added).toBe(1);
      expect((await call('GET', '/ldap')).people.present).toBe(1);
      await call('GET', '/audit?pageSize=500');
      await call('GET', '/account-changes');
      expect([...uncalled]).toEqual([]);
    },
  );

  test('pages every list, with nothing lost or repeated', async () => {
    const site = await withApi({ database });
    const call = await sessionClient(await site.administrator());
    for (const name of ['one', 'two', 'three']) {
      await site.addAccount({ email: `${name}@example.com`, groups: [name] });
      await site.signIn(`${name}@example.com`);
      await call('POST', '/invites', { username: name });
      await call('POST', '/spaces', { slug: name, name: 'Same', state: 'open' });
      await call('POST', '/spaces/one/participants', { name: 'Same', email: `${name}@example.com` });
      await call('POST', '/apps', { name, url: `https://${name}.example.com` });
      await call('POST', '/keys', { name });
    }
    for (const list of 'accounts groups invites spaces spaces/one/participants apps keys sessions audit'.split(
      ' ',
    )) {
      const { items } = (await call('GET', `/${list}`)).body;
      expect(items.length, list).toBeGreaterThan(2);
      for (let page = 1; page <= items.length / 2 + 1; page += 1) {
        expect((await call('GET', `/${list}?pageSize=2&page=${page}`)).body, list).toEqual({
          items: items.slice(2 * page - 2, 2 * page),
          page,
          hasMore: items.length > 2 * page,
        });
      }
    }
  });
});

test('the document has every API route and no other, at the configured address', async () => {
  const { app, visitor } = await withApi({ url: 'https://example.com/auth', paths: { api: '/v1' } });
  const document = (await visitor().get('/v1/openapi.json')).json();
  const operations = operationsOf(document);
  const names = (routes) => routes.map(({ method, path }) => `${method} ${path}`).sort();
  const routes = app.routes.filter(({ path }) => path.startsWith('/v1/') && path !== '/v1/openapi.json');
  expect(names(operations)).toEqual(names(routes));
  expect(new Set(operations.map(({ operationId }) => operationId)).size).toBe(routes.length);
  expect(document.servers).toEqual([{ url: 'https://example.com/auth' }]);
});

test('every refusal is an RFC 9457 problem with a stable code, and names the field at fault', async () => {
  const { administrator, services } = await withApi();
  const browser = await administrator();
  const call = await sessionClient(browser);
  const { content } = (await call('GET', '/openapi.json')).body.components.responses.Problem;
  const { id } = await services.accounts.find('admin@example.com');
  for (const [request, status, code, field] of [
    [['GET', '/nowhere'], 404, 'not_found'],
    [['GET', '/accounts/nobody'], 404, 'account_not_found'],
    [['PUT', '/accounts'], 405, 'method_not_allowed'],
    [['GET', '/accounts?pageSize=501'], 400, 'input_invalid', 'pageSize'],
    [['GET', '/accounts?page=0'], 400, 'input_invalid', 'page'],
    [['POST', '/accounts', { groups: [1] }], 400, 'input_invalid', 'groups.0'],
    [['PATCH', `/accounts/${id}`, { permissions: [] }], 400, 'input_invalid', 'permissions'],
    [['POST', '/accounts', { email: 'admin@example.com' }], 400, 'email_taken', 'email'],
    [['POST', '/accounts', '{'], 400, 'json_invalid'],
    [['POST', '/accounts', '{}', { 'content-type': 'text/plain' }], 415, 'json_required'],
    [
      ['PATCH', `/accounts/${id}`, 'name=Ada', { 'content-type': 'application/x-www-form-urlencoded' }],
      415,
      'json_required',
    ],
    [['POST', '/accounts', { name: 'x'.repeat(70_000) }], 413, 'body_too_large'],
    [['DELETE', `/accounts/${id}`], 409, 'last_administrator'],
  ]) {
    const answer = await call(...request);
    expect([answer.status, answer.body]).toEqual([
      status,
      { title: expect.any(String), status, code, field },
    ]);
    validate(content, answer.headers.get('content-type'), answer.body);
  }
});

test('by cookie, every operation needs an administrator, and every change a CSRF token and a recent sign-in', async () => {
  const { administrator, services, addAccount, signIn, sending, adminRoutes, advance } = await withApi();
  await services.groups.add({ name: 'staff', permissions: ['postern:accounts:write'] }, COMMAND);
  await addAccount({ groups: ['staff'] });
  const browser = await administrator();
  const [member, admin] = [await sessionClient(await signIn()), await sessionClient(browser)];
  advance(15 * MINUTE_MS);
  for (const { method, path } of adminRoutes) {
    const codes = [];
    const callers = [sending({}), member, ...(method === 'GET' ? [] : [clientOf(browser), admin])];
    for (const call of callers) codes.push((await call(method, path)).code);
    const expected = ['sign_in_required', 'forbidden', 'csrf_invalid', 'recent_sign_in_required'];
    expect(codes, `${method} ${path}`).toEqual(expected.slice(0, callers.length));
  }
});

test('changing someone else’s address ends their sessions, and changing one’s own does not', async () => {
  const { administrator, addAccount, signIn } = await withApi();
  await addAccount();
  const [admin, ann] = [await administrator(), await signIn()];
  const call = await sessionClient(admin);
  for (const browser of [admin, ann]) {
    const { id, email } = (await browser.session()).principal;
    expect((await call('PATCH', `/accounts/${id}`, { email: `new-${email}` })).status).toBe(200);
  }
  expect([(await admin.session()).principal.email, await ann.session()]).toEqual([
    'new-admin@example.com',
    null,
  ]);
});
