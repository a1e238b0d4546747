import { expect, test } from 'vitest';
import { arriveAt, fillIn, inChromium, press, reach } from '../support/chromium.js';
import { QUICK, serve } from '../support/processes.js';
import { startSmtp } from '../support/smtp.js';
import { setUp } from './steps.js';

const LOGO =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2"><circle cx="1" cy="1" r="1" fill="#1d4ed8"/></svg>';

inChromium('the Settings page', (newPage) => {
  test('changes a running server, and the commands see and undo that', async () => {
    const smtp = await startSmtp();
    const server = await serve({ env: { ...QUICK, POSTERN_METHODS_INDIE_AUTH: 'false' } });
    const page = await newPage({ viewport: { width: 360, height: 740 } });
    const open = async (path, heading) => {
      await page.goto(`${server.url}/admin${path}`);
      await arriveAt(page, heading);
    };
    await setUp(page, server);
    await open('', 'Overview');

    await page.getByRole('button', { name: 'Menu' }).click();
    // A menu that is left open stays usable in a wider window, and on a laptop every link is in sight.
    await page.setViewportSize({ width: 1280, height: 620 });
    expect((await page.getByRole('link', { name: 'Overview' }).boundingBox()).y).toBeGreaterThan(0);
    await page.keyboard.press('Escape');
    expect((await page.getByRole('button', { name: 'Sign out' }).boundingBox()).y).toBeLessThan(600);
    await page.setViewportSize({ width: 360, height: 740 });

    await open('/settings/appearance', 'Name, logo and colour');
    await page.getByLabel('Name', { exact: true }).fill('Harbour Club');
    await page.getByLabel('Colour').fill('#1d4ed8');
    await page
      .getByLabel('Logo')
      .setInputFiles({ name: 'logo.svg', mimeType: 'image/svg+xml', buffer: Buffer.from(LOGO) });
    const preview = page.locator('.preview');
    const buttonColour = () =>
      preview.locator('.button').evaluate((button) => getComputedStyle(button).backgroundColor);
    await expect.poll(buttonColour).toBe('rgb(29, 78, 216)');
    await expect.poll(() => preview.locator('img').getAttribute('src')).toMatch(/^data:image\/svg/);
    expect(await preview.innerText()).toContain('Harbour Club');
    await press(page, 'Save');
    await arriveAt(page, 'Settings');
    expect(await page.locator('main').innerText()).toContain(
      'Set by the variable POSTERN_METHODS_INDIE_AUTH.',
    );
    await open('/settings/methods', 'Sign-in methods');
    await open('/settings/sign-up', 'Sign-up');
    await open('/settings/two-step', 'Two-step sign-in');

    await open('/settings/mail', 'Mail');
    expect(await page.getByLabel('Resend API key').isVisible()).toBe(false);
    await fillIn(page, { 'SMTP host': '127.0.0.1', Port: new URL(smtp.url).port }, 'Save');
    await arriveAt(page, 'Send a test mail');
    await fillIn(page, { 'Email address': 'ann@example.com' }, 'Send a test mail');
    expect((await smtp.next('ann@example.com')).subject).toBe('A test from Harbour Club');
    await page.goto(`${server.url}/admin/checks`);
    await press(page, 'Check the connections too');
    await reach(page, 'Check this installation');
    expect(await page.locator('main').innerText()).toMatch(/Postern answers at.*accepts the connection/s);

    expect((await server.command(['doctor'])).stdout).toContain('The mail server accepts the connection');
    expect((await server.command(['settings'])).stdout).toMatch(/brand\.name +Harbour Club +in force/);
    expect((await server.command(['settings', 'reset', 'brnad'])).stderr).toContain('no setting named brnad');
    expect((await server.command(['settings', 'reset', 'brand'])).stdout).toBe(
      'Reset brand.accent, brand.logo, brand.name.\n',
    );
    await expect.poll(async () => (await server.visitor().get('/login')).text).not.toContain('Harbour Club');
  });
});
