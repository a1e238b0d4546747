import { expect, test } from 'vitest';
import {
  addPasskey,
  answerPrompt,
  createAuthenticator,
  tryPasskey,
  usePasskey,
} from '../support/authenticator.js';
import { onBothDatabases } from '../support/databases.js';
import { COMMAND, install } from '../support/installation.js';
import { enrol } from '../support/totp.js';
import { CODE, withEnrolled } from './enrolled.js';

const ON = { twoStep: { securityKeys: true } };
const NEW = '/account/security-keys/new';
const OFFER = 'Use a security key or passkey';

/** Like a U2F key, it checks no PIN and knows no user. */
const plainKey = () => createAuthenticator({ verified: false });
const addKey = (browser, key, once) => usePasskey(browser, NEW, key, { fields: { name: 'Blue' }, ...once });

async function withKey(settings) {
  const site = await withEnrolled({ ...ON, ...settings });
  const key = plainKey();
  expect((await addKey(site.owner, key)).status).toBe(303);
  /** Gives the password and then a key, in a new browser. */
  async function tryKey(which = key, once = {}) {
    const browser = await site.signIn();
    const answer = await usePasskey(browser, CODE, which, { userHandle: '', ...once });
    return { ...answer, auth: await browser.session() };
  }
  return { ...site, key, tryKey, keys: () => site.services.securityKeys.of(site.ann) };
}

async function askForChallenge(browser) {
  const { hidden } = await browser.get('/login?again=1');
  return (await browser.post(`${CODE}/options`, hidden)).json();
}

onBothDatabases('security keys', (database) => {
  test('one is added without storage or a PIN, stands in for the code, and is audited', async () => {
    const site = await withKey({ database });
    const { options } = await answerPrompt(site.owner, NEW, plainKey(), { fields: { name: 'Red' } });
    expect(options).toMatchObject({
      authenticatorSelection: {
        residentKey: 'discouraged',
        requireResidentKey: false,
        userVerification: 'discouraged',
      },
      excludeCredentials: [{ id: site.key.id }],
    });
    expect(Buffer.from(options.user.id, 'base64url').toString(), 'it would replace a passkey').not.toBe(
      site.ann.id,
    );
    expect((await site.deliver()).map(({ subject }) => subject)).toContainEqual(
      expect.stringContaining('A security key was added'),
    );

    const browser = await site.signIn(undefined, { rd: '/app' });
    expect((await askForChallenge(browser)).options.allowCredentials).toMatchObject([{ id: site.key.id }]);
    expect((await usePasskey(browser, CODE, site.key)).location).toBe('http://localhost:8420/app');
    expect((await browser.session()).session).toMatchObject({ method: 'password', isTwoStep: true });
    expect((await site.events('sign_in.succeeded')).at(-1).detail).toEqual({
      method: 'password',
      factor: 'securityKey',
    });
    expect(await site.events('security_key.added')).toHaveLength(1);
    expect(await site.keys()).toMatchObject([{ name: 'Blue', lastUsedAt: site.clock() }]);
  });

  test('of two answers with one counter, one gets in, and the other is audited as a copy', async () => {
    const site = await withKey({ database });
    const tries = await Promise.all([1, 2].map(() => site.tryKey(site.key, { counter: 5 })));
    expect(tries.map(({ status }) => status).sort()).toEqual([303, 401]);
    expect((await site.events('sign_in.failed'))[0].detail).toMatchObject({
      reason: 'passkey_counter',
      passkey: 'Blue',
    });
  });
});

test('a key never signs in by itself, even one that verifies, and is nobody’s last way in', async () => {
  const site = await withKey({ methods: { magicLink: false } });
  const verifying = createAuthenticator();
  await addKey(site.owner, verifying);
  for (const key of [site.key, verifying]) {
    const { status, browser } = await tryPasskey(site, key);
    expect([status, await browser.session()]).toEqual([401, null]);
  }
  const config = { ...site.config, methods: { ...site.config.methods, password: false } };
  expect(await site.services.waysIn.hasAny(site.db, site.ann.id, { config, hasTransport: true })).toBe(false);
  expect(await site.services.passkeys.of(site.ann)).toEqual([]);
});

test('nothing is listed before the first step, and an answer works only for its own sign-in', async () => {
  const site = await withKey();
  expect((await askForChallenge(site.visitor())).code).toBe('second_step_expired');

  await site.addAccount({ email: 'bob@example.com' });
  const bob = await site.signIn('bob@example.com');
  await enrol(site, bob);
  const bobsKey = plainKey();
  await addKey(bob, bobsKey);
  const refused = await site.tryKey(bobsKey);
  expect(refused).toMatchObject({ status: 401, auth: null, heading: 'Enter your code' });
  expect(refused.text).toContain('We could not accept that key.');
  expect((await site.tryKey(site.key, { origin: 'https://other.example' })).auth).toBeNull();
  expect((await site.tryKey(site.key, { present: false })).auth).toBeNull();

  const [one, other] = [await site.signIn(), await site.signIn()];
  const { form } = await answerPrompt(one, CODE, site.key);
  await other.post(CODE, { ...form, ...(await other.get(CODE)).hidden });
  expect(await other.session()).toBeNull();
  await site.services.accounts.disable(site.ann.id, COMMAND);
  await one.post(CODE, form);
  expect(await one.session()).toBeNull();
});

test('a passkey is a second step only if it verifies its user, and nothing is after a passkey', async () => {
  const site = await withKey();
  const [verifying, bare] = [createAuthenticator(), plainKey()];
  for (const passkey of [verifying, bare]) await addPasskey(site.owner, passkey);
  expect((await site.tryKey(verifying)).auth.session.isTwoStep).toBe(true);
  expect((await site.tryKey(verifying, { verified: false })).auth).toBeNull();
  expect((await site.tryKey(bare, { verified: true })).auth).toBeNull();

  const { browser } = await tryPasskey(site, bare);
  expect((await browser.get(CODE)).text).not.toContain(OFFER);
  expect((await askForChallenge(browser)).code).toBe('security_key_not_found');
});

test('a key needs two-step sign-in first, and no passkey excuses a required enrolment', async () => {
  const site = await install(ON);
  const ann = await site.addAccount();
  const owner = await site.signIn();
  expect((await owner.get('/account/settings')).text).toContain('first turn on two-step sign-in');
  expect((await owner.get(NEW)).text).toContain('Two-step sign-in is not on');
  const { hidden } = await owner.get('/account/name');
  expect((await owner.post(`${NEW}/options`, { ...hidden, name: 'Blue' })).json().code).toBe(
    'two_step_not_enrolled',
  );

  await addPasskey(owner, createAuthenticator());
  await site.services.groups.add({ name: 'staff', requiresTwoStep: true }, COMMAND);
  await site.services.accounts.update(ann.id, { groups: ['staff'] }, COMMAND);
  expect((await askForChallenge(await site.signIn())).code).toBe('security_key_not_found');
});

test('keys are off by default, when the code is still asked for and they can still be removed', async () => {
  const earlier = await withKey();
  const site = await install({ database: earlier.storage });
  const browser = await site.signIn();
  expect((await browser.get(CODE)).text).not.toContain(OFFER);
  expect((await askForChallenge(browser)).code).toBe('method_off');
  await browser.submit(CODE, { code: earlier.recoveryCodes[0] });
  expect((await browser.get(NEW)).status).toBe(403);
  const { text, links } = await browser.get('/account/settings');
  expect(text).toContain('Security keys are switched off here');
  await browser.submit(links.find((href) => /security-keys\/.+\/remove/.test(href)));
  expect(await earlier.keys()).toEqual([]);
});

test('keys work with passkeys off, when passkeys do not', async () => {
  const earlier = await withKey();
  await addPasskey(earlier.owner, createAuthenticator());
  const site = await install({ ...ON, database: earlier.storage, methods: { passkey: false } });
  const browser = await site.signIn();
  expect((await askForChallenge(browser)).options.allowCredentials).toMatchObject([{ id: earlier.key.id }]);
  expect((await usePasskey(browser, CODE, earlier.key)).status).toBe(303);
});

test('its owner renames one, and an administrator removes it, which ends the sessions', async () => {
  const site = await withKey();
  const [{ id }] = await site.keys();
  expect((await site.owner.get(`/account/passkeys/${id}/rename`)).status).toBe(404);
  await site.owner.submit(`/account/security-keys/${id}/rename`, { name: '<b>Red' });
  expect((await site.owner.get('/account/review')).html).toContain('&lt;b&gt;Red');
  const admin = await site.administrator();
  const remove = `/admin/accounts/${site.ann.id}/security-keys/${id}/remove`;
  expect((await admin.get(`/admin/accounts/${site.ann.id}`)).links).toContain(remove);
  expect((await admin.get(remove)).text).toContain('"<b>Red" will no longer stand in for a code');
  await admin.submit(remove);
  expect([await site.keys(), await site.owner.session()]).toEqual([[], null]);
  expect(await site.events('security_key.removed')).toHaveLength(1);
});

test.each([
  ['turned off', ({ owner }) => owner.submit('/account/two-step/off')],
  ['reset', ({ services, ann }) => services.twoStep.reset(ann.id, COMMAND)],
])('when two-step sign-in is %s, the keys go and the passkeys stay', async (_how, end) => {
  const site = await withKey();
  await addPasskey(site.owner, createAuthenticator());
  await end(site);
  expect([await site.keys(), (await site.services.passkeys.of(site.ann)).length]).toEqual([[], 1]);
});
