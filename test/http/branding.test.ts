import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../support/databases.js';
import { install } from '../support/installation.js';

test('the operator’s wording and name appear, as text, on pages, in refusals and in mail', async () => {
  const { addAccount, visitor, deliver } = await install({
    brand: { name: 'Fish & <Chips>' },
    locale: 'fr',
    messages: {
      'login.title': 'Entrez <chez> {site}',
      'error.sign_in_required': 'Connectez-vous.',
      'mail.signIn.subject': 'Votre lien pour {site}',
    },
  });
  await addAccount();
  const browser = visitor();
  const { heading, html } = await browser.get('/login');
  expect(heading).toBe('Entrez <chez> Fish & <Chips>');
  expect(html).toContain('<html lang="fr">');
  expect(html).not.toMatch(/<chez>|<Chips>|Postern/);
  expect((await browser.get('/api/session')).json().title).toBe('Connectez-vous.');
  await browser.submit('/login/link', { email: 'ann@example.com' });
  const [mail] = await deliver();
  expect(mail.subject).toContain('Votre lien pour Fish & <Chips>');
  expect(mail.text).toMatch(/1\sheure/);
  expect(mail.html).not.toContain('<Chips>');
});

test('the logo, the accent and an extra stylesheet are served', async () => {
  const folder = temporaryFolder();
  const brand = { accent: '#5b1770', logo: join(folder, 'mark.svg'), stylesheet: join(folder, 'own.css') };
  writeFileSync(brand.logo, '<svg id="own"/>');
  writeFileSync(brand.stylesheet, 'h1{color:red}');
  const browser = (await install({ brand })).visitor();
  const { html } = await browser.get('/login');
  const sheets = [...html.matchAll(/rel="stylesheet" href="([^"]+)"/g)].map(([, href]) => browser.get(href));
  expect(await Promise.all(sheets)).toMatchObject([
    { html: expect.stringContaining('--accent:#5b1770') },
    { html: 'h1{color:red}' },
  ]);
  const logo = await browser.get(/<img src="([^"]+)"/.exec(html)[1]);
  expect(logo.html).toBe('<svg id="own"/>');
  expect(logo.headers.get('content-security-policy')).toContain('sandbox');
});

test('a link can pick a notice, but cannot write one', async () => {
  const browser = (await install()).visitor();
  expect((await browser.get('/login?done=signedOut')).text).toContain('You have signed out.');
  expect((await browser.get('/login?done=Call+us')).text).toBe((await browser.get('/login')).text);
});
