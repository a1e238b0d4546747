import { expect, test } from 'vitest';
import { LANGUAGES } from '../../src/base/languages/list.js';
import { arriveAt, fillIn, inChromium, press, reach } from '../support/chromium.js';
import { QUICK, serve } from '../support/processes.js';
import { ADA, setUp } from './steps.js';

inChromium('languages', (newPage) => {
  test('German and Arabic pages pass axe and fit a phone, and the picker needs no script', async () => {
    const server = await serve({ env: QUICK });
    await setUp(await newPage(), server);

    for (const tag of ['de', 'ar']) {
      const { messages: words } = await LANGUAGES[tag].load();
      const page = await newPage({ viewport: { width: 360, height: 740 }, locale: tag });
      const open = async (path, key) => {
        await page.goto(server.url + path);
        await arriveAt(page, words[key]);
      };
      await open('/nowhere', 'refusal.title.not_found');
      await open('/login', 'login.title');
      await page.locator('[name=identifier]').fill(ADA.email);
      await fillIn(page, { [words['field.password']]: ADA.password }, words['action.signIn']);
      await open('/account', 'account.title');
      await open('/account/two-step', 'twoStep.enrol.title');
    }

    const page = await newPage({ javaScriptEnabled: false });
    await page.goto(`${server.url}/nowhere`);
    await press(page, 'Français');
    await reach(page, 'Page introuvable');
    expect(page.url()).toBe(`${server.url}/nowhere`);
  });
});
