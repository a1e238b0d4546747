import { expect, test } from 'vitest';
import { arriveAt, inChromium, press, reach } from '../support/chromium.js';
import { serve } from '../support/processes.js';
import { startSmtp } from '../support/smtp.js';
import { takeJourney } from './journey.js';
import { ADA, addPerson, askForLink, BEN, openScreen, rowWith, setUp, signIn, textOf } from './steps.js';

inChromium('a new installation', (newPage) => {
  test.for([
    ['at the root', '', {}],
    ['under a sub-path', '/people/auth', {}],
    ['with JavaScript off', '', { javaScriptEnabled: false }],
  ])(
    'is set up, signs a person in by password, link and reset, and revokes them, %s',
    async ([, prefix, options]) => {
      const smtp = await startSmtp();
      const server = await serve({ prefix, env: { POSTERN_SMTP_URL: smtp.url } });
      const [ada, laptop, phone] = [await newPage(options), await newPage(options), await newPage(options)];
      const requested = [];
      const missing = [];
      for (const page of [ada, laptop, phone]) {
        page.on('request', (request) => requested.push(request.url()));
        page.on('response', (response) => response.status() === 404 && missing.push(response.url()));
      }

      await takeJourney(server, smtp, [ada, laptop, phone]);

      const mailed = smtp.inbox.flatMap(
        ({ text, html }) => `${text} ${html}`.match(/http:\/\/[^\s"<]+/g) ?? [],
      );
      const isOutside = (url) => url !== server.url && !url.startsWith(`${server.url}/`);
      expect(requested).toContainEqual(expect.stringContaining('/assets/postern.css'));
      expect(mailed).toContainEqual(expect.stringContaining('/reset-password/'));
      expect([...requested, ...mailed].filter(isOutside)).toEqual([]);
      expect(missing).toEqual([]);
    },
  );

  test('holds mail when it has no mail server, and an administrator copies the link out', async () => {
    const server = await serve();
    const ada = await newPage({ permissions: ['clipboard-read', 'clipboard-write'] });
    const ben = await newPage();
    await setUp(ada, server);
    await addPerson(ada, BEN);
    await ben.goto(server.url);
    await askForLink(ben, BEN);
    expect(await textOf(ben)).toContain('Ask an administrator to pass your link on.');

    await openScreen(ada, 'Mail');
    await expect.poll(() => ada.reload().then(() => textOf(ada))).toContain(BEN.email);
    await press(rowWith(ada, BEN.email), 'Open');
    await ada.getByRole('button', { name: 'Copy' }).click();
    await ada.getByRole('button', { name: 'Copied' }).waitFor();

    await ben.goto(await ada.evaluate(() => navigator.clipboard.readText()));
    await press(ben, 'Sign in');
    await reach(ben, 'Your account');
    expect(await textOf(ben)).toContain(BEN.email);
    await openScreen(ada, 'Audit log');
    expect(await rowWith(ada, 'Held mail opened').innerText()).toContain(ADA.email);
  });

  test('offers a held link as plain text, with no dead copy button, when JavaScript is off', async () => {
    const server = await serve();
    const ada = await newPage({ javaScriptEnabled: false });
    await setUp(ada, server);
    await addPerson(ada, BEN);
    await press(ada, 'Mail a sign-in link');
    await openScreen(ada, 'Mail');
    await press(rowWith(ada, BEN.email), 'Open');
    expect(await ada.getByLabel('Link').inputValue()).toContain(`${server.url}/link/`);
    expect(await ada.getByText('Copy', { exact: true }).isVisible()).toBe(false);
  });

  test('opened at another host than its own, names the cause and leads to the right one', async () => {
    const server = await serve();
    const page = await newPage();
    await setUp(page, server);
    await press(page, 'Sign out');

    await page.goto(`http://127.0.0.1:${server.port}/login`);
    await signIn(page, ADA);
    await arriveAt(page, 'This form came from another address');
    expect(await textOf(page)).toContain(server.url);
    expect(await textOf(page)).toContain('POSTERN_URL');

    await press(page, 'Try again');
    await signIn(page, ADA);
    await reach(page, 'Your account');
  });
});
