import { expect, test } from 'vitest';
import { runProxy, startApp } from '../gateway/real-proxies.js';
import { fillIn, inChromium, press, reach } from '../support/chromium.js';
import { linkIn } from '../support/installation.js';
import { freePort } from '../support/ports.js';
import { serve } from '../support/processes.js';
import { programs } from '../support/programs.js';
import { startSmtp } from '../support/smtp.js';
import { ADA, BEN, openScreen, textOf } from './steps.js';

const stepOf = (page, name) => page.getByRole('listitem').filter({ hasText: name });

inChromium('the first five minutes', (newPage) => {
  test.skipIf(!programs.caddy.path)(
    'lead from an empty folder to a second person inside an app, by the pages alone',
    async () => {
      const [server, smtp, wiki] = await Promise.all([serve(), startSmtp(), startApp('Wiki')]);
      const wikiUrl = `http://wiki.localhost:${await freePort()}`;
      const [ada, ben] = [await newPage(), await newPage({ viewport: { width: 360, height: 740 } })];
      async function takeStep(name, action) {
        await openScreen(ada, 'Overview');
        await press(stepOf(ada, name), action);
      }

      await ada.goto(server.setupLink);
      await ada.getByLabel(/^Name/).fill(ADA.name);
      await fillIn(ada, { 'Email address': ADA.email, Password: ADA.password }, 'Create administrator');
      expect(await textOf(ada)).toMatch(/Set up a passkey.*0 of 6 done/s);

      await takeStep('Set up mail', 'Set up');
      const relay = new URL(smtp.url);
      await fillIn(
        ada,
        { 'SMTP host': relay.hostname, Port: relay.port, Sender: 'club@example.com' },
        'Save',
      );
      await press(ada, 'Send a test mail');
      expect(await textOf(ada)).toContain('The mail server accepted the test mail');
      expect((await smtp.next(ADA.email)).headers.get('from').text).toBe('club@example.com');

      await takeStep('Add your first app', 'Add');
      expect(await textOf(ada)).toContain('http://wiki.localhost:');
      await ada.getByLabel(/^Name/).fill('Wiki');
      await fillIn(ada, { Address: wikiUrl, 'Where it runs': wiki.upstream }, 'Add app');
      await press(ada, 'Caddy');
      expect(await textOf(ada)).toContain('Paste this into your Caddyfile');
      await runProxy('caddy', await ada.getByRole('textbox', { name: 'Caddy' }).inputValue(), wikiUrl);
      await press(ada, wikiUrl);
      await reach(ada, 'Wiki greets ada');

      await ada.goto(`${server.url}/admin`);
      await takeStep('Bring in a second person', 'Invite');
      await fillIn(ada, { 'Email address': BEN.email }, 'Invite someone');
      expect(await textOf(ada)).toMatch(/being mailed to ben@example.com.*only on this machine/s);

      await ben.goto(linkIn(await smtp.next(BEN.email)));
      await ben.getByLabel(/^Name/).fill(BEN.name);
      await ben.getByLabel('Password').fill(BEN.password);
      await ben.getByLabel('Password').press('Enter');
      await ben.waitForURL(`${server.url}/account`);
      expect(await textOf(ben)).toContain('Set up a passkey');
      await ben.getByRole('link', { name: 'Wiki' }).click();
      await ben.waitForURL(`${wikiUrl}/`);
      await reach(ben, 'Wiki greets ben');
      const { headers } = wiki.seen.findLast(({ url }) => url === '/');
      expect(headers).toMatchObject({ 'remote-user': 'ben', 'remote-email': BEN.email });
      expect(decodeURIComponent(headers['remote-name'])).toBe(BEN.name);
      expect(headers.cookie).toBeUndefined();

      await openScreen(ada, 'Overview');
      expect(await textOf(ada)).toContain('3 of 6 done');
      expect(server.stdout.match(/Postern is ready/g)).toHaveLength(1);
    },
  );
});
