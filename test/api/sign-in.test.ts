import { expect, test } from 'vitest';
import { addPasskey, createAuthenticator } from '../support/authenticator.js';
import { COMMAND, install, linkIn, PASSWORD } from '../support/installation.js';
import { codeAt, seedIn } from '../support/totp.js';
import { withEnrolled } from '../two-step/enrolled.js';
import { clientOf } from './client.js';

const ANN = { identifier: 'ann@example.com', password: PASSWORD };

/** A single-page app that has fetched its CSRF token. */
async function openApp({ visitor }) {
  const browser = visitor();
  const { csrfToken } = (await clientOf(browser)('GET', '/csrf')).body;
  return { browser, call: clientOf(browser, { 'x-csrf-token': csrfToken }) };
}

test('a script signs in by password, gets the session’s CSRF token, and signs out with it', async () => {
  const site = await install();
  const { id } = await site.addAccount();
  const { browser, call } = await openApp(site);
  const { body } = await call('POST', '/login', { ...ANN, remember: true });
  expect(body).toEqual(await browser.session());
  expect(body.principal.id).toBe(id);
  expect(body.session.expiresAt - site.clock()).toBe(30 * 86_400_000);
  expect((await call('POST', '/logout')).code).toBe('csrf_invalid');
  expect((await call('POST', '/logout', undefined, { 'x-csrf-token': body.csrfToken })).status).toBe(204);
  expect([await browser.session(), (await site.services.sessions.list()).items]).toEqual([null, []]);
});

test('signing in needs the browser’s cookie, its token and Postern’s own origin', async () => {
  const site = await install();
  await site.addAccount();
  const { call } = await openApp(site);
  expect((await clientOf(site.visitor())('POST', '/login', ANN)).code).toBe('cookie_missing');
  expect((await call('POST', '/login', ANN, { 'x-csrf-token': 'x' })).code).toBe('csrf_invalid');
  expect((await call('POST', '/login', ANN, { origin: 'https://other.example' })).code).toBe(
    'foreign_origin',
  );
});

test('known and unknown identifiers get one answer, and share their limit with the form', async () => {
  const site = await install({ limits: { passwordsPerIdentifier: { max: 1 } } });
  await site.addAccount();
  const attempt = async (fields) => (await openApp(site)).call('POST', '/login', { ...ANN, ...fields });
  const wrong = await attempt({ password: 'wrong' });
  expect(wrong).toMatchObject({ status: 401, code: 'wrong_credentials' });
  expect((await attempt({ identifier: 'nobody@example.com' })).body).toEqual(wrong.body);
  expect((await attempt()).headers.get('retry-after')).toBe('900');
  expect((await site.visitor().submit('/login', ANN)).status).toBe(429);
});

test('a method that is switched off is off here too', async () => {
  const site = await install({ methods: { password: false, magicLink: false, passkey: false } });
  const { call } = await openApp(site);
  expect((await call('POST', '/login', ANN)).code).toBe('method_off');
  expect((await call('POST', '/login/link', { email: ANN.identifier })).code).toBe('method_off');
  for (const path of ['/login/passkey', '/login/code/key']) {
    expect((await call('POST', `${path}/options`)).code).toBe('method_off');
    expect((await call('POST', path, { flow: '', credential: {} })).code).toBe('method_off');
  }
  expect(site.app.handles('/api/sign-up')).toBe(false);
});

test('with two-step sign-in, a password gives no session until a code or a recovery code follows', async () => {
  const site = await withEnrolled();
  const early = await (await openApp(site)).call('POST', '/login/code', { code: site.nextCode() });
  expect(early).toMatchObject({ status: 400, code: 'second_step_expired' });
  for (const code of [site.nextCode(), site.recoveryCodes[0]]) {
    const { browser, call } = await openApp(site);
    expect(await call('POST', '/login', ANN)).toMatchObject({ status: 401, code: 'second_step_required' });
    expect((await call('POST', '/login/code', { code: 'wrong' })).code).toBe('code_wrong');
    expect([await browser.session(), (await call('POST', '/token')).status]).toEqual([null, 401]);
    expect((await call('POST', '/login/code', { code })).body).toEqual(await browser.session());
  }
});

test('someone who has yet to enrol is sent to the page, where the sign-in goes on', async () => {
  const site = await install();
  await site.services.groups.add({ name: 'staff', requiresTwoStep: true }, COMMAND);
  await site.addAccount({ groups: ['staff'] });
  const { browser, call } = await openApp(site);
  expect(await call('POST', '/login', ANN)).toMatchObject({ status: 401, code: 'enrolment_required' });
  expect((await call('POST', '/login/code', { code: '123456' })).code).toBe('enrolment_required');
  expect(await browser.session()).toBeNull();
  expect(seedIn(await browser.get('/login/code'))).toMatch(/^[A-Z2-7]{32}$/);
});

test('a magic link is asked for alike for any address, and returns only to Postern’s origin', async () => {
  const site = await install();
  await site.addAccount();
  const { browser, call } = await openApp(site);
  expect((await call('POST', '/login/link', { email: 'nobody@example.com' })).status).toBe(204);
  for (const [rd, path] of [
    ['/app?tab=2', '/app?tab=2'],
    ['https://other.example/', '/account'],
  ]) {
    expect((await call('POST', '/login/link', { email: ANN.identifier, rd })).status).toBe(204);
    const mails = await site.deliver();
    expect(mails).toHaveLength(1);
    expect((await browser.submit(linkIn(mails[0]))).location).toBe(`http://localhost:8420${path}`);
  }
});

test.each([
  ['/app?tab=2', '/app?tab=2'],
  ['//other.example/', '/account'],
])('after a forced enrolment, rd %s leads to %s', async (rd, path) => {
  const site = await install({ twoStep: { requiredOfAdmins: true } });
  await site.addAccount({ groups: ['admins'] });
  const { browser, call } = await openApp(site);
  const { url } = (await call('POST', '/login', { ...ANN, rd })).body;
  const done = await browser.submit(url, { code: codeAt(seedIn(await browser.get(url)), site.clock()) });
  expect(done.links).toContain(`http://localhost:8420${path}`);
});

test('a passkey’s challenge is for one browser and one try, and one that did not verify still needs the code', async () => {
  const site = await withEnrolled();
  const key = createAuthenticator();
  await addPasskey(site.owner, key);
  const { browser, call } = await openApp(site);
  async function answer(once) {
    const { options, flow } = (await call('POST', '/login/passkey/options')).body;
    expect(options.allowCredentials).toBeUndefined();
    return { flow, credential: key.get(options, once) };
  }
  const unverified = await answer({ verified: false });
  expect((await (await openApp(site)).call('POST', '/login/passkey', unverified)).code).toBe(
    'passkey_expired',
  );
  expect((await call('POST', '/login/passkey', unverified)).code).toBe('second_step_required');
  expect((await call('POST', '/login/passkey', unverified)).code).toBe('passkey_expired');
  expect((await call('POST', '/login/passkey', await answer({ origin: 'https://other.example' }))).code).toBe(
    'passkey_refused',
  );
  expect(await browser.session()).toBeNull();
  expect((await site.events('sign_in.failed')).at(-1).detail).toMatchObject({ method: 'passkey' });
  expect((await call('POST', '/login/passkey', await answer())).body).toEqual(await browser.session());
});

test('signing up answers alike for any address, by the page’s domains and limits, and approval still applies', async () => {
  const site = await install({ signUp: { mode: 'approval', domains: ['example.com'] } });
  await site.addAccount();
  const { browser, call } = await openApp(site);
  const ask = (email) => call('POST', '/sign-up', { email, rd: 'https://other.example/' });
  expect(await ask('kim@other.example')).toMatchObject({
    body: { code: 'domain_not_allowed', field: 'email' },
  });
  expect([(await ask(ANN.identifier)).status, (await ask('kim@example.com')).status]).toEqual([204, 204]);
  const link = linkIn((await site.deliver()).find(({ to }) => to === 'kim@example.com'));
  expect((await browser.submit(link, { password: PASSWORD })).location).toBe(
    'http://localhost:8420/sign-up?waiting=1',
  );
  expect((await call('POST', '/login', { ...ANN, identifier: 'kim@example.com' })).code).toBe(
    'approval_pending',
  );

  for (let tries = 0; tries < 20; tries++) await ask('lee@example.com');
  expect((await ask('lee@example.com')).code).toBe('rate_limited');
  expect((await browser.submit('/sign-up', { email: 'lee@example.com' })).status).toBe(429);
});

test('JSON that no form could send is refused, and is no fault of the server', async () => {
  const site = await install({ signUp: { mode: 'open' } });
  await site.addAccount();
  const { call } = await openApp(site);
  const half = '\ud800';
  for (const [path, body, status] of [
    ['/login', { identifier: half, password: half, rd: `/${half}` }, 401],
    ['/login', { ...ANN, password: half }, 401],
    ['/login/link', { email: `${half}@example.com` }, 400],
    ['/sign-up', { email: 'kim@example.com', rd: `/${half}` }, 204],
    ['/login/passkey', `{"flow":"","credential":{"id":${'['.repeat(20_000)}${']'.repeat(20_000)}}}`, 400],
  ])
    expect((await call('POST', path, body)).status, path).toBe(status);
});
