import { expect, test } from 'vitest';
import { openScreen, setUp, textOf } from '../browser/steps.js';
import { arriveAt, fillIn, inChromium, press } from '../support/chromium.js';
import { QUICK, serve } from '../support/processes.js';

const DARK_PHONE = { colorScheme: 'dark', viewport: { width: 360, height: 740 } };

inChromium("axe finds nothing on the apps' pages, and nothing scrolls sideways", (newPage) => {
  test.each([
    ['a desktop', {}],
    ['a phone in the dark', DARK_PHONE],
  ])('on %s', async (_, device) => {
    const server = await serve({ env: QUICK });
    const wiki = `http://handbook-of-the-accounting-department.localhost:${server.port}`;
    await server.command(['space', 'add', 'party', '--name', 'Winter party']);
    await server.command(['key', 'add', 'Backup']);
    const page = await newPage(device);
    async function follow(control, heading) {
      await press(page, control);
      await arriveAt(page, heading);
    }
    async function visit(path, heading) {
      await page.goto(server.url + path);
      await arriveAt(page, heading);
    }

    await setUp(page, server);
    await openScreen(page, 'Apps');
    await arriveAt(page, 'Apps');
    await follow('Add app', 'Add app');
    await page.getByLabel('admins').check();
    expect(await page.getByLabel('Any account may enter').isChecked()).toBe(false);
    await page.getByLabel('Any account may enter').check();
    await page.getByLabel('Winter party').check();
    await page.getByLabel('Backup').check();
    await fillIn(
      page,
      { Name: 'Wiki', Address: `${wiki}/wiki`, 'Public paths': '/health\n/static/*' },
      'Add app',
    );
    await arriveAt(page, 'Add app');
    await fillIn(page, { Address: wiki }, 'Add app');
    await arriveAt(page, 'Wiki');
    expect(await textOf(page)).toMatch(/Any account\s*Guests of Winter party\s*Key Backup/);
    await page.getByRole('link', { name: 'Caddy' }).click();
    await expect
      .poll(() => page.getByRole('textbox', { name: 'Caddy' }).inputValue())
      .toContain('forward_auth');
    await follow('Change Icon', 'Change the icon of Wiki');
    await press(page, 'Cancel');
    await follow('Edit app', 'Edit app');
    await press(page, 'Save');
    await follow('Remove app', 'Remove app');
    await visit('/admin/apps', 'Apps');
    await visit('/admin/groups/admins/members', 'admins');
    await follow('Add member', 'Add a member to admins');
    await visit('/account', 'Your apps');
    await follow('Account settings', 'Your account');
    await visit(`/apps/trouble?rd=${wiki}/`, 'Your browser dropped a cookie');
    await visit(`/apps/outside?rd=${wiki}/`, 'Not from this network');
    await visit('/apps/enter', 'Unknown app');

    // The page that moves on is held still, by taking its refresh out.
    await page.route(/\/apps\/return/, async (route) => {
      const { html } = await server.visitor().get(route.request().url(), { 'sec-fetch-site': 'same-origin' });
      await route.fulfill({ contentType: 'text/html', body: html.replace(/<meta http-equiv[^>]+>/, '') });
    });
    await visit(`/apps/return?rd=${wiki}/`, 'Taking you to Wiki');
    await page.route(/\/apps\/open/, async (route) => {
      const { html } = await server.visitor().get(route.request().url());
      await route.fulfill({ contentType: 'text/html', body: html.replace('data-submit-at-once', '') });
    });
    await visit(`/apps/open?rd=${wiki}/`, 'Taking you to Wiki');
    await page.context().clearCookies();
    await visit(`/apps/enter?rd=${wiki}/&nonce=${'a'.repeat(64)}`, 'Sign in to Wiki');
  });
});
