import { expect, test } from 'vitest';
import { arriveAt, fillIn, inChromium, press, reach } from '../support/chromium.js';
import { linkIn } from '../support/installation.js';
import { QUICK, serve } from '../support/processes.js';
import { startSmtp } from '../support/smtp.js';
import { codeAt, recoveryCodesIn, STEP_MS, seedIn } from '../support/totp.js';
import { ADA, askForLink, BEN, NEW_PASSWORD, openScreen, rowWith, setUp, signIn, textOf } from './steps.js';

const DARK_PHONE = { colorScheme: 'dark', viewport: { width: 360, height: 740 } };
const ACCOUNT = 'Your account';

async function follow(page, control, heading) {
  await press(page, control);
  await arriveAt(page, heading);
}

/** Chromium's virtual authenticator. `requests` has how each request for a passkey began and ended. */
async function plugIn(page) {
  const cdp = await page.context().newCDPSession(page);
  await cdp.send('WebAuthn.enable');
  const { authenticatorId } = await cdp.send('WebAuthn.addVirtualAuthenticator', {
    options: {
      protocol: 'ctap2',
      transport: 'internal',
      hasResidentKey: true,
      hasUserVerification: true,
      isUserVerified: true,
    },
  });
  const requests = [];
  await page.exposeFunction('noteRequest', (line) => requests.push(line));
  await page.addInitScript(`{
    const get = navigator.credentials.get.bind(navigator.credentials);
    navigator.credentials.get = async (options) => {
      const kind = options.mediation === 'conditional' ? 'autofill' : 'button';
      noteRequest(kind + ' began');
      const credential = await get(options);
      await noteRequest(kind + ' answered');
      return credential;
    };
  }`);
  return {
    requests,
    /** While it is touched it answers every request, autofill included. */
    touch: (enabled) => cdp.send('WebAuthn.setAutomaticPresenceSimulation', { authenticatorId, enabled }),
    /** A prompt that fails to verify ends as a cancelled one does. */
    verify: (isUserVerified) => cdp.send('WebAuthn.setUserVerified', { authenticatorId, isUserVerified }),
  };
}

/** Signs out, and presses the passkey button on the next page while its autofill request waits. */
async function returnByButton(page, device, heading) {
  await device.touch(false);
  device.requests.length = 0;
  await follow(page, /^Sign out$/, heading);
  await page.route('**/passkey/options', (route) => device.touch(true).then(() => route.continue()), {
    times: 1,
  });
  await press(page, 'Sign in with a passkey');
}

inChromium('ways in', (newPage) => {
  test('an invite becomes a passkey-only account that signs in again, by button and by autofill', async () => {
    const server = await serve({ prefix: '/auth', env: QUICK });
    const [admin, page] = [await newPage(), await newPage(DARK_PHONE)];
    await setUp(admin, server);
    await openScreen(admin, 'Invites');
    await arriveAt(admin, 'Invites');
    await follow(admin, 'Invite someone', 'Invite someone');
    await fillIn(admin, { Username: 'kim', Note: 'Sings alto' }, 'Invite someone');
    await follow(admin, 'Done', 'Invites');
    await follow(admin, 'Revoke kim', 'Revoke');
    await press(admin, 'Cancel');
    await follow(admin, 'Reissue kim', 'Reissue');
    await follow(admin, 'Reissue', 'Invite for kim');
    const link = await admin.getByLabel('Link', { exact: true }).inputValue();

    const device = await plugIn(page);
    await page.goto(link);
    await device.verify(false);
    await page.getByRole('button', { name: 'Create a passkey' }).click();
    expect(await page.getByRole('alert').innerText()).toContain('nothing has changed');
    await arriveAt(page, 'Welcome');
    await device.verify(true);
    await page.getByLabel(/^Name/).fill('Kim Lund');
    await follow(page, 'Create a passkey', ACCOUNT);
    const { stdout } = await server.command(['user', 'list', '--json']);
    expect(JSON.parse(stdout)).toContainEqual(
      expect.objectContaining({ username: 'kim', name: 'Kim Lund', email: null, hasPassword: false }),
    );

    await returnByButton(page, device, 'Sign in');
    await reach(page, ACCOUNT);
    expect(device.requests).toEqual(['autofill began', 'button began', 'button answered']);
    await page.getByRole('button', { name: /^Sign out$/ }).click();
    await expect.poll(() => device.requests.slice(3)).toEqual(['autofill began', 'autofill answered']);
    await page.waitForURL(/\/account/);

    await follow(page, 'Add a passkey', 'Add a passkey');
    await page.getByRole('button', { name: 'Create a passkey' }).click();
    expect(await page.getByRole('alert').innerText()).toContain('already has your passkey');
    await press(page, 'Cancel');
    await follow(page, /^Rename/, 'Rename this passkey');
    await fillIn(page, { Name: 'Phone' }, 'Save');
    await follow(page, 'Remove Phone', 'Remove passkey');
    await follow(page, 'Remove passkey', 'Remove passkey');
    expect(await textOf(page)).toContain('your only way to sign in');
    await page.goto(`${server.url}/login/passkey`);
    await arriveAt(page, 'Sign in with a passkey');
    await page.goto(link);
    await arriveAt(page, 'already been used');

    await openScreen(admin, 'Accounts');
    await follow(admin, 'Kim Lund', 'Kim Lund');
    expect(await rowWith(admin, 'Phone').first().innerText()).not.toContain('Never');
    await follow(admin, 'Remove Phone', 'Remove passkey');
  });

  test('without JavaScript an invite offers a password alone', async () => {
    const server = await serve({ env: QUICK });
    const page = await newPage({ javaScriptEnabled: false });
    await page.goto((await server.command(['invite', 'kim'])).stdout.trim());
    expect(await page.getByRole('button', { name: 'passkey' }).count()).toBe(0);
    await fillIn(page, { Password: BEN.password }, 'Use this password');
    await reach(page, ACCOUNT);
  });

  test('a participant adds a passkey and returns with it', async () => {
    const server = await serve({ env: QUICK });
    await server.command(['space', 'add', 'party', '--name', 'Winter party', '--open']);
    await server.visitor().submit('/spaces/party/register', BEN);
    const page = await newPage();
    const device = await plugIn(page);
    await page.goto((await server.command(['participant', 'link', 'party', BEN.email])).stdout.trim());
    await press(page, 'Sign in');
    await follow(page, 'Add a passkey', 'Add a passkey');
    await page.getByLabel('Name').fill('Laptop');
    await follow(page, 'Create a passkey', 'Winter party');
    expect(await rowWith(page, 'Laptop').innerText()).toContain('Never');
    await returnByButton(page, device, 'Get your link');
    await reach(page, 'Winter party');
    expect(await rowWith(page, 'Laptop').innerText()).not.toContain('Never');
  });

  test('a code is demanded after a password, a link and a reset', async () => {
    const smtp = await startSmtp();
    const server = await serve({ env: { ...QUICK, POSTERN_SMTP_URL: smtp.url } });
    const page = await newPage();
    await setUp(page, server);
    await page.goto(`${server.url}/account`);
    await follow(page, /^Turn on/, 'Set up two-step sign-in');
    const seed = seedIn({ text: await page.getByLabel('Or enter this key').inputValue() });
    const enter = (code, button) =>
      page
        .getByRole('textbox', { name: /code$/i })
        .fill(code)
        .then(() => press(page, button));
    await enter(codeAt(seed, Date.now()), 'Turn on');
    await arriveAt(page, 'Save your recovery codes');
    const recoveryCodes = recoveryCodesIn(await page.getByLabel('Recovery codes').inputValue());
    await follow(page, 'I have saved them', ACCOUNT);
    await smtp.next(ADA.email);

    async function demanded() {
      await arriveAt(page, 'Enter your code');
      expect((await page.request.get(`${server.url}/api/session`)).status()).toBe(401);
    }
    // The server's clock is real here, and a code works once, so recovery codes serve after the first.
    async function recover() {
      await follow(page, 'Use a recovery code', 'Enter your code');
      await enter(recoveryCodes.pop(), /^Sign in$/);
      await reach(page, ACCOUNT);
    }

    await press(page, /^Sign out$/);
    await signIn(page, ADA);
    await enter('12345', /^Sign in$/);
    await demanded();
    await enter(codeAt(seed, Date.now() + STEP_MS), /^Sign in$/);
    await press(page, /^Sign out$/);

    await page.setViewportSize(DARK_PHONE.viewport);
    await page.emulateMedia({ colorScheme: 'dark' });
    await askForLink(page, ADA);
    await page.goto(linkIn(await smtp.next(ADA.email)));
    await press(page, 'Sign in');
    await demanded();
    await recover();
    await press(page, /^Sign out$/);

    await server.visitor().submit('/forgot-password', { email: ADA.email });
    await page.goto(linkIn(await smtp.next(ADA.email)));
    await fillIn(page, { 'New password': NEW_PASSWORD }, 'Save and sign in');
    await demanded();
    await recover();
    expect(await textOf(page)).toContain('8 left');

    await follow(page, /^Renew/, 'Make new recovery codes?');
    await follow(page, 'Renew', 'Save your recovery codes');
    await press(page, 'I have saved them');
    await follow(page, /^Turn off/, 'Turn off two-step sign-in?');
    await page.goto(`${server.url}/admin/accounts`);
    await press(page.getByRole('main'), ADA.name);
    await follow(page, 'Reset two-step sign-in', 'Reset two-step sign-in');
    await press(page, 'Cancel');
    await page.goto(`${server.url}/admin/groups/admins/edit`);
    await page.getByLabel('Require two-step sign-in').check();
    await press(page, 'Save');
    await server.command(['user', 'reset-two-step', ADA.email]);
    await page.goto(`${server.url}/login/code`);
    await arriveAt(page, 'Sign in again');
    await press(page, 'Sign in');
    await signIn(page, { ...ADA, password: NEW_PASSWORD });
    await arriveAt(page, 'Set up two-step sign-in');
  });
});
