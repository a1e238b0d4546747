import { expect, test } from 'vitest';
import { DAY_MS, MINUTE_MS } from '../../src/base/clock.js';
import { addPasskey, answerPrompt, createAuthenticator, tryPasskey } from '../support/authenticator.js';
import { onBothDatabases } from '../support/databases.js';
import { COMMAND, install } from '../support/installation.js';

const LOGIN = '/login/passkey';

async function withPasskey({ habits, ...settings } = {}) {
  const site = await install(settings);
  const ann = await site.addAccount();
  const key = createAuthenticator(habits);
  const owner = await site.signIn();
  expect((await addPasskey(owner, key)).status).toBe(303);
  const reasons = async () => (await site.events('sign_in.failed')).map(({ detail }) => detail.reason);
  return { ...site, ann, key, owner, reasons, attempt: (once) => tryPasskey(site, key, once) };
}

onBothDatabases('signing in with a passkey', (database) => {
  test('it needs no username, returns where asked, and notes the use', async () => {
    const { attempt, ann, services, advance, visitor, key } = await withPasskey({ database });
    const now = advance(MINUTE_MS);
    const { browser, location } = await attempt({ fields: { rd: '/account/name', remember: 'on' } });
    expect(location).toMatch(/\/account\/name$/);
    expect(await browser.session()).toMatchObject({
      principal: { id: ann.id },
      session: { method: 'passkey' },
    });
    expect(await services.passkeys.of(ann)).toMatchObject([{ name: 'Laptop', lastUsedAt: now }]);
    expect((await answerPrompt(visitor(), LOGIN, key)).options.allowCredentials ?? []).toEqual([]);
    advance(8 * DAY_MS);
    expect(await browser.session()).not.toBeNull();
  });

  test('a credential ID of 1,023 bytes is stored and found', async () => {
    const { attempt } = await withPasskey({ database, habits: { idBytes: 1023 } });
    expect((await attempt()).status).toBe(303);
  });

  test('of 20 simultaneous uses of one answer, one signs in', async () => {
    const { visitor, key } = await withPasskey({ database });
    const browser = visitor();
    const { form } = await answerPrompt(browser, LOGIN, key);
    const answers = await Promise.all(Array.from({ length: 20 }, () => browser.post(LOGIN, form)));
    expect(answers.filter(({ status }) => status === 303)).toHaveLength(1);
    expect(answers.filter(({ text }) => text.includes('was sent twice'))).toHaveLength(19);
  });

  test('a counter that does not rise is refused and audited, up to the largest there is', async () => {
    const { attempt, events, ann } = await withPasskey({ database, habits: { counter: 5 } });
    const admitted = [];
    for (const counter of [5, 6, 4, 0, 6, 2 ** 32 - 1, 7])
      if (await (await attempt({ counter })).browser.session()) admitted.push(counter);
    expect(admitted).toEqual([6, 2 ** 32 - 1]);
    expect((await events('sign_in.failed'))[0]).toMatchObject({
      subjectLabel: ann.email,
      detail: { reason: 'passkey_counter', passkey: 'Laptop' },
    });
  });

  test('of copies that present one counter at once, one gets in', async () => {
    const { attempt } = await withPasskey({ database });
    const answers = await Promise.all(Array.from({ length: 8 }, () => attempt({ counter: 1 })));
    expect(answers.filter(({ status }) => status === 303)).toHaveLength(1);
  });
});

test('a synced passkey keeps working, with its counter at 0 and its backup flags changing', async () => {
  const { attempt } = await withPasskey();
  for (const flags of [{}, { backupEligible: true }, { backupEligible: true, backedUp: true }, {}])
    expect((await attempt(flags)).status).toBe(303);
});

test.each([
  ['preferred', true],
  ['required', false],
])('user verification that is %s is asked for and checked alike', async (userVerification, isAdmitted) => {
  const { visitor, key, owner, attempt } = await withPasskey({ passkeys: { userVerification } });
  const fields = { name: 'Key' };
  const creation = await answerPrompt(owner, '/account/passkeys/new', createAuthenticator(), {
    fields,
    verified: false,
  });
  expect(creation.options.authenticatorSelection).toMatchObject({
    userVerification,
    residentKey: 'required',
  });
  expect((await owner.post('/account/passkeys/new', creation.form)).status === 303).toBe(isAdmitted);
  expect((await answerPrompt(visitor(), LOGIN, key)).options.userVerification).toBe(userVerification);
  expect((await attempt({ verified: false })).status === 303).toBe(isAdmitted);
});

test('a challenge is of no use to another browser, which cannot spend it either', async () => {
  const { visitor, key, reasons } = await withPasskey();
  const [browser, other] = [visitor(), visitor()];
  const { form } = await answerPrompt(browser, LOGIN, key);
  await other.post(LOGIN, { ...form, ...(await other.get(LOGIN)).hidden });
  expect(await other.session()).toBeNull();
  expect(await reasons()).toEqual(['passkey_expired']);
  expect((await browser.post(LOGIN, form)).status).toBe(303);
});

test('a challenge lasts five minutes and one try, and serves only its own answer', async () => {
  const { visitor, key, advance } = await withPasskey();
  const browser = visitor();
  const prompt = async () => (await answerPrompt(browser, LOGIN, key)).form;
  const [first, second, late, timely] = [await prompt(), await prompt(), await prompt(), await prompt()];
  expect((await browser.post(LOGIN, { ...first, passkey_flow: second.passkey_flow })).text).toContain(
    'could not check',
  );
  expect((await browser.post(LOGIN, second)).text).toContain('was sent twice');
  advance(5 * MINUTE_MS - 1);
  expect((await browser.post(LOGIN, timely)).status).toBe(303);
  advance(1);
  expect((await browser.post(LOGIN, late)).text).toContain('took too long');
});

test('the relying party is the public URL, whatever host a request names', async () => {
  const { visitor } = await install({ url: 'https://example.com:8443/auth' });
  const browser = visitor({ headers: { host: 'other.example', 'x-forwarded-host': 'other.example' } });
  expect((await answerPrompt(browser, LOGIN, createAuthenticator())).options.rpId).toBe('example.com');
});

test('a wrong origin, an unknown key and a disabled owner are refused and audited', async () => {
  const site = await withPasskey();
  const answers = [
    await site.attempt({ origin: 'http://localhost:9999' }),
    await tryPasskey(site, createAuthenticator()),
  ];
  await site.services.accounts.disable(site.ann.id, COMMAND);
  answers.push(await site.attempt());
  for (const { browser } of answers) expect(await browser.session()).toBeNull();
  expect(await site.reasons()).toEqual(['passkey_refused', 'passkey_unknown', 'passkey_unknown']);
});

onBothDatabases('a malformed answer', (database) => {
  test('shows the form again', async () => {
    const { visitor, key } = await withPasskey({ database });
    const browser = visitor();
    for (const passkey_credential of [
      '',
      '{',
      'null',
      '[]',
      '{"id":7}',
      '{"id":"\\u0000"}',
      `{"id":"${key.id}"}`,
    ]) {
      const { form } = await answerPrompt(browser, LOGIN, key);
      const { status, heading } = await browser.post(LOGIN, { ...form, passkey_credential });
      expect([Math.floor(status / 100), heading], passkey_credential).toEqual([4, 'Sign in with a passkey']);
    }
  });
});

test('challenges are limited for each client address', async () => {
  const { visitor } = await install({ limits: { challengesPerClient: { max: 2 } } });
  const [browser, key] = [visitor(), createAuthenticator()];
  await answerPrompt(browser, LOGIN, key);
  await answerPrompt(browser, LOGIN, key);
  await expect(answerPrompt(browser, LOGIN, key)).rejects.toThrow('429');
  await answerPrompt(visitor(), LOGIN, key);
});

test.each([{ methods: { passkey: false } }, { url: 'http://127.0.0.1:8420' }])(
  'with %j passkeys are neither offered nor taken',
  async (settings) => {
    const browser = (await install(settings)).visitor();
    const { text, hidden } = await browser.get('/login');
    expect(text).not.toContain('passkey');
    expect((await browser.post(`${LOGIN}/options`, hidden)).json().code).toBe('method_off');
    expect((await browser.post(LOGIN, hidden)).html).toContain('method_off');
  },
);
