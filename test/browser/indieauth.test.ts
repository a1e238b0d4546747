import { expect, test } from 'vitest';
import { arriveAt, fillIn, inChromium, press, reach } from '../support/chromium.js';
import { startIndieAuthServer, startIndieLogin } from '../support/indieauth.js';
import { serve } from '../support/processes.js';
import { openScreen, rowWith } from './steps.js';

const LOCAL = { POSTERN_INDIE_AUTH_DANGEROUSLY_ALLOW_LOCAL_SERVERS: 'true' };
const giveAddress = (page, me, button = 'Continue') => fillIn(page, { 'Website address': me }, button);

inChromium('IndieAuth', (newPage) => {
  test.each(['directly', 'through a service'])('signs in %s with JavaScript off', async (mode) => {
    const isDirect = mode === 'directly';
    const provider = await (isDirect ? startIndieAuthServer() : startIndieLogin());
    const me = isDirect ? provider.url : 'ann.test';
    const env = isDirect ? LOCAL : { POSTERN_INDIE_AUTH_SERVICE_URL: provider.url };
    const server = await serve({ prefix: '/auth', env: { ...env, POSTERN_ADMIN_ME: me } });
    provider.registered?.push(`${server.url}/login/indieauth/client.json`);
    expect(server.setupLink).toBeUndefined();

    const page = await newPage({ javaScriptEnabled: false });
    await page.goto(`${server.url}/admin`);
    await press(page, 'Sign in with your website');
    await giveAddress(page, me);
    await press(page, 'Approve');
    await reach(page, 'Overview');
  });

  test('its pages are accessible on a phone, from each refusal to linking and unlinking', async () => {
    const provider = await startIndieAuthServer();
    const server = await serve({ env: { ...LOCAL, POSTERN_ADMIN_ME: provider.url } });
    const page = await newPage({ viewport: { width: 360, height: 740 } });
    const ben = `${provider.url}ben`;

    await page.goto(`${server.url}/login/indieauth/callback?state=old`);
    await arriveAt(page, 'This sign-in is no longer valid');
    await press(page, 'Try again');
    await giveAddress(page, 'ann@example.com');
    await arriveAt(page, 'Sign in with your website');
    await giveAddress(page, `${provider.url}gone`);
    await arriveAt(page, 'We could not check your website');
    await press(page, 'Try again');
    await giveAddress(page, ben);
    await press(page, 'Approve');
    await arriveAt(page, 'This website has no access');
    await press(page, 'Try again');
    await giveAddress(page, provider.url);
    await press(page, 'Approve');

    await press(page, 'Link a website');
    await arriveAt(page, 'Link a website');
    await giveAddress(page, ben);
    await press(page, 'Approve');
    await arriveAt(page, 'Your account');
    await press(rowWith(page, ben), 'Unlink');
    await arriveAt(page, 'Unlink website');
    await press(page, 'Unlink website');
    expect(await rowWith(page, ben).count()).toBe(0);

    await press(page, 'Console');
    await openScreen(page, 'Accounts');
    await press(page.getByRole('table'), '127.0.0.1');
    await press(page, 'Link a website');
    await arriveAt(page, 'Link a website');
    await giveAddress(page, 'ann.test', 'Link a website');
    await arriveAt(page, '127.0.0.1');
    expect(await page.getByRole('link', { name: 'Unlink https://ann.test/' }).count()).toBe(1);
  });
});
