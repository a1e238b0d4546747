import { expect, test } from 'vitest';
import { COMMAND, install, linkIn, PASSWORD } from '../support/installation.js';
import { seedIn } from '../support/totp.js';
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
  const site = await install({ methods: { password: false, magicLink: false } });
  const { call } = await openApp(site);
  expect((await call('POST', '/login', ANN)).code).toBe('method_off');
  expect((await call('POST', '/login/link', { email: ANN.identifier })).code).toBe('method_off');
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
