import { expect, test } from 'vitest';
import { arriveAt, fillIn, inChromium, press } from '../support/chromium.js';
import { QUICK, serve } from '../support/processes.js';
import { openScreen, rowWith, setUp, textOf } from './steps.js';

inChromium('the key pages', (newPage) => {
  test('make a key, show it once and revoke it, with nothing for axe to find', async () => {
    const server = await serve({ env: QUICK });
    const page = await newPage();
    await setUp(page, server);
    await openScreen(page, 'API keys');
    await arriveAt(page, 'API keys');
    await press(page, 'Make a key');
    const fields = { Name: 'Nightly backup', Permissions: 'postern:accounts:read\nreports', Days: 'soon' };
    await fillIn(page, fields, 'Make a key');
    await arriveAt(page, 'Make a key');
    await fillIn(page, { Days: '30' }, 'Make a key');
    await arriveAt(page, 'Key for Nightly backup');
    const key = await page.getByRole('textbox', { name: 'Key' }).inputValue();
    const use = async () => (await server.visitor().get('/api/accounts', { 'x-api-key': key })).status;
    expect(await use()).toBe(200);

    await press(page, 'Done');
    await arriveAt(page, 'API keys');
    expect(await page.content()).not.toContain(key);
    await page.setViewportSize({ width: 360, height: 740 });
    await page.emulateMedia({ colorScheme: 'dark' });
    await arriveAt(page, 'API keys');
    await press(rowWith(page, 'Nightly backup'), 'Revoke');
    await arriveAt(page, 'Revoke');
    await press(page, 'Revoke');
    expect([await textOf(page), await use()]).toEqual([expect.stringContaining('has been revoked'), 401]);
  });
});
