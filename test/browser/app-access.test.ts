import { expect, test } from 'vitest';
import { sessionClient } from '../api/client.js';
import { arriveAt, fillIn, inChromium, press } from '../support/chromium.js';
import { QUICK, serve } from '../support/processes.js';
import { codeAt, seedIn } from '../support/totp.js';
import { ADA, setUp, textOf } from './steps.js';

const WIKI = 'http://wiki.localhost:1';
const RULES = {
  pathRules: [{ path: '/admin/*', groups: ['ops'] }],
  openNetworks: ['192.168.1.0/24'],
  requiresTwoStep: true,
  allowAppPasswords: true,
};

inChromium('axe finds nothing, and nothing scrolls sideways', (newPage) => {
  test('on the pages of access rules and app passwords', async () => {
    const server = await serve({ env: QUICK });
    const page = await newPage();
    await setUp(page, server);
    const admin = server.visitor();
    await admin.submit('/login', { identifier: ADA.email, password: ADA.password });
    const { body: app } = await (await sessionClient(admin))('POST', '/apps', {
      name: 'Wiki',
      url: WIKI,
      ...RULES,
    });
    const enter = (path) => page.goto(`${server.url}/apps/enter?rd=${WIKI}${path}&nonce=${'0'.repeat(64)}`);

    await enter('/admin');
    await arriveAt(page, 'You do not have access');
    await enter('/');
    await arriveAt(page, 'Wiki needs two-step sign-in');
    await press(page, 'Set up two-step sign-in');
    const seed = seedIn({ text: await page.locator('#seed').inputValue() });
    await page.locator('[name=code]').fill(codeAt(seed, Date.now()));
    await press(page, 'Turn on');
    expect(await page.locator('a.primary').getAttribute('href')).toMatch(/^\/apps\/enter\?/);

    await page.goto(`${server.url}/account/settings`);
    await press(page, 'Make an app password');
    await arriveAt(page, 'Make an app password');
    await fillIn(page, { Name: 'Calendar on my phone' }, 'Make an app password');
    await arriveAt(page, 'App password for Wiki');
    await press(page, 'Done');
    await arriveAt(page, 'Your account');
    await press(page, 'Revoke Calendar on my phone');
    await arriveAt(page, 'Revoke app password');
    await press(page, 'Revoke app password');
    expect(await textOf(page)).toContain('The app password has been revoked.');

    await page.goto(`${server.url}/admin/apps/${app.id}`);
    await arriveAt(page, 'Wiki');
  });
});
