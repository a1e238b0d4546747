import { describe, expect, test } from 'vitest';
import { runProxy, startApp } from '../gateway/real-proxies.js';
import { arriveAt, fillIn, inChromium, press, reach } from '../support/chromium.js';
import { linkIn } from '../support/installation.js';
import { freePort } from '../support/ports.js';
import { serve } from '../support/processes.js';
import { programs } from '../support/programs.js';
import { startSmtp } from '../support/smtp.js';
import { BEN, openScreen, rowWith, setUp, signIn } from './steps.js';

describe.skipIf(!programs.caddy.path)('behind a real proxy', () => {
  inChromium('sign-up', (newPage) => {
    test('sign up, wait, be approved, enter an app, and leave again', async () => {
      const smtp = await startSmtp();
      const env = {
        POSTERN_SMTP_URL: smtp.url,
        POSTERN_TRUSTED_PROXIES: '127.0.0.1',
        POSTERN_SIGN_UP_MODE: 'approval',
        POSTERN_OWN_ACCOUNT_DOWNLOAD: 'true',
        POSTERN_OWN_ACCOUNT_DELETE: 'true',
      };
      const server = await serve({ env });
      const [wiki, { upstream }] = [`http://wiki.localhost:${await freePort()}`, await startApp('wiki')];
      await server.command(['app', 'add', 'wiki', '--url', wiki, '--upstream', upstream]);
      await runProxy(
        'caddy',
        (await server.command(['app', 'config', 'wiki', '--proxy', 'caddy'])).stdout,
        wiki,
      );
      const ada = await newPage();
      const ben = await newPage({ viewport: { width: 360, height: 740 }, colorScheme: 'dark' });
      await setUp(ada, server);

      await ben.goto(`${wiki}/page`);
      await press(ben, 'Create an account');
      await arriveAt(ben, 'Create an account');
      await fillIn(ben, { 'Email address': BEN.email }, 'Email me a link');
      await arriveAt(ben, 'Check your email');
      await ben.goto(linkIn(await smtp.next(BEN.email)));
      await arriveAt(ben, 'Finish your account');
      await ben.getByLabel(/^Name/).fill(BEN.name);
      await fillIn(ben, { Password: BEN.password }, 'Use this password');
      await arriveAt(ben, 'Waiting for approval');
      await press(ben, 'Go to sign-in');
      const onTheWay = ben.url();
      await signIn(ben, BEN);
      await reach(ben, 'Waiting for approval');

      await openScreen(ada, 'Sign-ups');
      await arriveAt(ada, 'Sign-ups');
      await press(ada, BEN.email);
      await arriveAt(ada, BEN.name);
      await openScreen(ada, 'Sign-ups');
      await press(rowWith(ada, BEN.email), 'Approve');
      await press(ada, 'Approve');
      expect((await smtp.next(BEN.email)).subject).toMatch('has been approved');

      await ben.goto(onTheWay);
      await signIn(ben, BEN);
      await ben.waitForURL(`${wiki}/page`);
      await reach(ben, /^wiki greets ben$/);

      await ben.goto(`${server.url}/account/settings`);
      await arriveAt(ben, 'Your account');
      await press(ben, 'Download your data');
      const [file] = await Promise.all([
        ben.waitForEvent('download'),
        ben.getByRole('button', { name: 'Download' }).click(),
      ]);
      expect(file.suggestedFilename()).toBe('account.json');
      await press(ben, 'Cancel');
      await press(ben, 'Delete your account');
      await arriveAt(ben, 'Delete your account');
      await press(ben, 'Delete your account');
      await ben.goto(`${wiki}/page`);
      await reach(ben, 'Sign in');

      await openScreen(ada, 'Invites');
      await press(ada, 'Invite a team');
      await arriveAt(ada, 'Invite a team');
      await fillIn(ada, { 'Number of people': '5' }, 'Invite a team');
      await ben.goto(await ada.locator('#copyable').inputValue());
      await arriveAt(ben, 'Welcome to Postern');
    });
  });
});

inChromium('a username after sign-up', (newPage) => {
  test('is offered to someone who has none, on a phone', async () => {
    const smtp = await startSmtp();
    const server = await serve({ env: { POSTERN_SMTP_URL: smtp.url, POSTERN_SIGN_UP_MODE: 'open' } });
    await server.visitor().submit('/sign-up', { email: BEN.email });
    const ben = await newPage({ viewport: { width: 360, height: 740 } });
    await ben.goto(linkIn(await smtp.next(BEN.email)));
    await ben.getByLabel(/^Username/).fill('');
    await fillIn(ben, { Password: BEN.password }, 'Use this password');
    await arriveAt(ben, 'Your account');
    await press(ben, 'Continue');
    await arriveAt(ben, 'Choose a username');
    await press(ben, 'Save');
    await reach(ben, 'Your account');
  });
});
