import { expect, test } from 'vitest';
import { arriveAt, fillIn, inChromium, press, reach } from '../support/chromium.js';
import { COMMAND, linkIn, PASSWORD } from '../support/installation.js';
import { enrol } from '../support/totp.js';
import { listen, startHost } from './host.js';

const ANN = { identifier: 'ann@example.com', password: PASSWORD };
const BOB = { identifier: 'bob@example.com', password: PASSWORD };

const stateOf = (page) => page.evaluate(() => postern.getSnapshot());
const whoIn = async (page) => (await stateOf(page)).principal?.email ?? (await stateOf(page)).status;
const signIn = (page, input = ANN) => page.evaluate((typed) => postern.signIn.password(typed), input);
const postNote = (page, url = '/notes') =>
  page.evaluate(
    (to) => postern.fetch(to, { method: 'POST', body: 'milk' }).then(({ status }) => status, String),
    url,
  );

async function open(page, { origin }, path = '/') {
  await page.goto(origin + path);
  await page.waitForFunction(() => postern.getSnapshot().status !== 'loading');
  return page;
}

/** Changes the browser's session with no word to its tabs, as a host's own server code can. */
async function signInUnseen(page, site, identifier) {
  const [name, value] = [...(await site.signIn(identifier)).cookies].find(([key]) =>
    key.endsWith('_session'),
  );
  await page.context().addCookies([{ name, value, url: site.origin }]);
}

async function plugIn(page, options) {
  const devTools = await page.context().newCDPSession(page);
  await devTools.send('WebAuthn.enable');
  await devTools.send('WebAuthn.addVirtualAuthenticator', { options: { transport: 'usb', ...options } });
}

inChromium('postern/client', (newPage) => {
  async function start(settings) {
    const site = await startHost(settings);
    await site.addAccount();
    return { site, page: await open(await newPage(), site) };
  }

  test('signing in and out reaches other tabs, from the client and from the hosted pages', async () => {
    const { site, page } = await start();
    const other = await open(await page.context().newPage(), site);
    expect(await signIn(page, { ...ANN, password: '' })).toEqual({
      ok: false,
      code: 'password_required',
      message: 'Enter your password.',
      field: 'password',
    });
    expect(await signIn(page)).toMatchObject({ ok: true, principal: { email: ANN.identifier } });
    await expect.poll(() => whoIn(other)).toBe(ANN.identifier);
    expect(await page.evaluate(async () => postern.getSnapshot() === (await postern.refresh()))).toBe(true);
    expect(await other.evaluate(() => postern.signOut())).toEqual({ ok: true });
    await expect.poll(() => whoIn(page)).toBe('signedOut');
    expect(await page.evaluate(() => seen.map(({ status }) => status))).toEqual([
      'loading',
      'signedOut',
      'signedIn',
      'signedOut',
    ]);

    // The page that it returns to has no client, so only the hosted page can have told.
    await other.goto(`${site.origin}/auth/login?rd=/elsewhere`);
    await fillIn(other, { 'Email address or username': ANN.identifier, Password: PASSWORD }, 'Sign in');
    await expect.poll(() => whoIn(page)).toBe(ANN.identifier);
    await other.goto(`${site.origin}/auth/logout?rd=/elsewhere`);
    await press(other, 'Sign out');
    await expect.poll(() => whoIn(page)).toBe('signedOut');
    expect(await page.evaluate(() => postern.signOut())).toEqual({ ok: true });
  });

  test('an outage is no sign-out, and a late answer does not undo a newer one', async () => {
    const { page } = await start();
    await signIn(page);
    const unavailable = JSON.stringify({ code: 'storage_unavailable', title: 'Later' });
    for (const [code, answer] of [
      ['unreachable', (route) => route.abort()],
      ['unreachable', (route) => route.fulfill({ status: 401, body: 'A proxy’s page' })],
      [
        'storage_unavailable',
        (route) => route.fulfill({ status: 503, contentType: 'application/problem+json', body: unavailable }),
      ],
    ]) {
      await page.route('**/api/session', answer);
      expect(await page.evaluate(() => postern.refresh())).toMatchObject({
        status: 'signedIn',
        error: { code },
      });
      expect(await page.evaluate(() => postern.signOut())).toMatchObject({ ok: false, code });
      await page.unrouteAll();
    }
    await page.evaluate(() => dispatchEvent(new Event('online')));
    await expect.poll(() => stateOf(page)).toMatchObject({ status: 'signedIn', error: null });

    let release;
    const holdBack = async (route) => {
      const response = await route.fetch();
      release = () => route.fulfill({ response });
    };
    await page.route('**/api/session', holdBack, { times: 1 });
    const late = page.evaluate(() => postern.refresh());
    await expect.poll(() => release).toBeDefined();
    await page.evaluate(() => postern.signOut());
    await release();
    expect([(await late).status, await whoIn(page)]).toEqual(['signedOut', 'signedOut']);
  });

  test('a session is seen to expire, and watching for that does not keep it alive', async () => {
    const site = await startHost();
    await site.addAccount();
    const page = await newPage();
    await page.clock.install();
    await open(page, site);
    const { session } = await signIn(page);
    const { idleMs } = site.config.sessions;
    site.advance(idleMs - 60_000);
    const asked = page.waitForResponse('**/api/session/expiry*');
    await page.clock.fastForward(idleMs);
    expect(await (await asked).json()).toEqual({ remainingMs: 60_000 });
    expect((await stateOf(page)).session).toEqual(session);
    site.advance(60_000);
    await expect.poll(() => page.clock.fastForward(60_000).then(() => whoIn(page))).toBe('signedOut');
  });

  test('fetch adds the token here and nowhere else, and repeats a request only for the same person', async () => {
    const { site, page } = await start();
    await site.addAccount({ email: BOB.identifier });
    const received = [];
    const elsewhere = await listen((request) => {
      received.push([request.method, request.headers.get('x-csrf-token')]);
      const headers = { 'access-control-allow-origin': '*', 'access-control-allow-headers': '*' };
      return new Response(null, { status: 204, headers });
    });
    expect(await postNote(page)).toBe(401);
    await signIn(page);
    expect(await postNote(page, elsewhere)).toBe(204);
    expect(await postNote(page, `/notes?to=${elsewhere}`)).toMatch('TypeError');
    expect(received).toEqual([['POST', null]]);

    site.notes.length = 0;
    await signInUnseen(page, site, ANN.identifier);
    expect(await postNote(page)).toBe(204);
    await signInUnseen(page, site, BOB.identifier);
    expect([await postNote(page), await whoIn(page)]).toEqual([403, BOB.identifier]);
    expect(site.notes).toEqual([[ANN.identifier, 'milk']]);

    await page.context().clearCookies();
    expect([await postNote(page), await whoIn(page)]).toEqual([401, 'signedOut']);
    expect((await signIn(page)).ok, 'the token of the lost cookie is replaced').toBe(true);
  });

  test('a second step takes a code or a recovery code, and a forced enrolment goes on at the hosted page', async () => {
    const { site, page } = await start();
    const { nextCode, recoveryCodes } = await enrol(site, await site.signIn());
    const url = `${site.origin}/auth/login/code`;
    const enter = (code) => page.evaluate((typed) => postern.secondStep.code({ code: typed }), code);
    for (const code of [nextCode(), recoveryCodes[0]]) {
      expect(await signIn(page)).toMatchObject({
        code: 'second_step_required',
        url,
        factors: ['code', 'recoveryCode'],
      });
      expect([(await enter('000000')).code, await whoIn(page)]).toEqual(['code_wrong', 'signedOut']);
      expect((await enter(code)).session.isTwoStep).toBe(true);
      await page.evaluate(() => postern.signOut());
    }

    await site.services.groups.add({ name: 'staff', requiresTwoStep: true }, COMMAND);
    await site.addAccount({ email: BOB.identifier, groups: ['staff'] });
    expect(await signIn(page, BOB)).toMatchObject({ ok: false, code: 'enrolment_required', url });
    await page.goto(url);
    await reach(page, 'Set up two-step sign-in');
  });

  test('a U2F key with no storage is added, and is a second step on the hosted page and by the client', async () => {
    const { site, page } = await start({ twoStep: { securityKeys: true } });
    const { nextCode } = await enrol(site, await site.signIn());
    await plugIn(page, { protocol: 'u2f' });
    const { factors } = await signIn(page);
    expect(factors).toEqual(['code', 'recoveryCode']);
    await page.evaluate((code) => postern.secondStep.code({ code }), nextCode());

    await page.goto(`${site.origin}/auth/account/settings`);
    await press(page, 'Add a security key');
    await arriveAt(page, 'Add a security key');
    await fillIn(page, { Name: 'Blue key' }, 'Add a security key');
    await page.getByText('Your security key has been added.').waitFor();
    await page.goto(`${site.origin}/auth/account/settings`);
    await arriveAt(page, /./);
    await press(page, 'Add a security key');
    await page.getByRole('button', { name: 'Add a security key' }).click();
    expect(await page.getByRole('alert').innerText()).toBe('You have added this key already.');

    await page.context().clearCookies();
    await page.goto(`${site.origin}/auth/login?rd=/`);
    await fillIn(page, { 'Email address or username': ANN.identifier, Password: PASSWORD }, 'Sign in');
    await arriveAt(page, 'Enter your code');
    await press(page, 'Use a security key or passkey');
    await expect
      .poll(() => stateOf(page))
      .toMatchObject({ session: { method: 'password', isTwoStep: true } });

    await page.evaluate(() => postern.signOut());
    expect((await page.evaluate(() => postern.secondStep.securityKey())).code).toBe('second_step_expired');
    expect((await signIn(page)).factors).toContain('securityKey');
    expect((await page.evaluate(() => postern.secondStep.securityKey())).session.isTwoStep).toBe(true);
    expect(await whoIn(page)).toBe(ANN.identifier);
  });

  test('a newcomer signs up, makes a passkey, and comes back by it and by a link', async () => {
    const { site, page } = await start({ signUp: { mode: 'open' } });
    const loaded = [];
    page.on('request', (request) => loaded.push(new URL(request.url()).pathname));
    await plugIn(page, {
      protocol: 'ctap2',
      transport: 'internal',
      hasResidentKey: true,
      hasUserVerification: true,
      isUserVerified: true,
    });
    expect(
      await page.evaluate(() => postern.signUp({ email: 'new@example.com', returnTo: '/?new' })),
    ).toEqual({ ok: true });
    await page.goto(linkIn((await site.deliver())[0]));
    await press(page, 'Create a passkey');
    expect(page.url()).toBe(`${site.origin}/?new`);
    await page.evaluate(() => postern.signOut());

    expect(loaded).not.toContain('/passkeys.js');
    const aborted = await page.evaluate(() => postern.signIn.passkey({ signal: AbortSignal.abort() }));
    expect(aborted.code).toBe('passkey_cancelled');
    expect((await page.evaluate(() => postern.signIn.passkey())).session.method).toBe('passkey');
    expect(await whoIn(page)).toBe('new@example.com');
    expect(loaded).toContain('/passkeys.js');

    await page.evaluate(() => postern.signOut());
    // The virtual authenticator picks its passkey at once.
    expect((await page.evaluate(() => postern.signIn.passkey({ autofill: true }))).ok).toBe(true);

    await site.deliver();
    expect(await page.evaluate(() => postern.signIn.link({ email: 'ann@example.com' }))).toEqual({
      ok: true,
    });
    await page.goto(linkIn((await site.deliver())[0]));
    await press(page, 'Sign in');
    expect(page.url()).toBe(`${site.origin}/?new`);
    await expect.poll(() => whoIn(page)).toBe(ANN.identifier);
  });

  test('what is off, limited or on another origin is refused by its code', async () => {
    const { page } = await start({
      methods: { passkey: false },
      limits: { passwordsPerIdentifier: { max: 1 } },
    });
    expect((await page.evaluate(() => postern.signUp({ email: 'new@example.com' }))).code).toBe('not_found');
    expect((await page.evaluate(() => postern.signIn.passkey())).code).toBe('method_off');
    expect((await signIn(page, { ...ANN, password: 'wrong' })).code).toBe('wrong_credentials');
    expect(await signIn(page)).toMatchObject({ code: 'rate_limited', retryAfterMs: 900_000 });
    const elsewhere = await listen(() => new Response());
    const refused = await page.evaluate(
      ([url, typed]) => createClient({ url }).signIn.password(typed),
      [elsewhere, ANN],
    );
    expect(refused.code).toBe('foreign_origin');
  });
});
