import { expect, test } from 'vitest';
import { ANN, installParty } from '../spaces/party.js';
import { COMMAND, install, linkIn, PASSWORD } from '../support/installation.js';
import { languageOf, pick, signIn, speaking } from './steps.js';

const languagesSent = async (site) => (await site.deliver()).map(languageOf);

test('a link is in the language that it was asked in, unless its reader has chosen one', async () => {
  const site = await install();
  await site.addAccount();
  await speaking(site, 'es').submit('/login/link', { email: ANN.email });
  expect(await languagesSent(site)).toEqual(['es']);
  await pick(await site.signIn(), 'de', '/account');
  const ask = async (email) => languageOf(await speaking(site, 'ar').submit('/forgot-password', { email }));
  expect(await ask(ANN.email)).toBe(await ask('nobody@example.com'));
  expect(await languagesSent(site)).toEqual(['de']);
});

test("a notice is never in an administrator's, a stranger's or a new browser's language", async () => {
  const site = await install({ signUp: { mode: 'open' }, sessions: { notifyNewBrowser: true } });
  const { id } = await site.addAccount();
  await signIn(speaking(site, 'de'));
  const admin = await site.administrator();
  await pick(admin, 'fr', '/account');
  await admin.submit('/admin/invites/new', { email: 'bob@example.com' });
  expect(await languagesSent(site)).toEqual(['en']);
  await site.services.accounts.update(id, { email: 'anna@example.com' }, COMMAND);
  await speaking(site, 'es').submit('/sign-up', { email: 'anna@example.com' });
  expect(await languagesSent(site)).toEqual(['de', 'de']);
  await signIn(speaking(site, 'zh'), 'anna@example.com');
  const mails = await site.deliver();
  expect(mails.map(languageOf)).toEqual(['de']);
  expect(mails.map(({ text }) => text).join()).toContain('Firefox unter Linux');
});

test('a notice of what people did themselves is in the language that they did it in', async () => {
  const site = await install();
  await site.addAccount();
  const browser = await site.signIn();
  const { hidden } = await browser.get('/account/password');
  await browser.post(
    '/account/password',
    { ...hidden, password: `${PASSWORD} 2` },
    { 'accept-language': 'pt' },
  );
  expect(await languagesSent(site)).toEqual(['pt-BR']);
});

test('Arabic mail runs right to left, with its values isolated and its link whole', async () => {
  const site = await installParty();
  await site.register(ANN, { browser: speaking(site, 'ar') });
  const [mail] = await site.deliver();
  expect(mail.html).toContain('<div dir="rtl"');
  for (const body of [mail.text, mail.html]) expect(body).toContain(`\u2068${ANN.email}\u2069`);
  expect(mail.subject).toMatch(/^\u200fمرحبًا بك في Winter party\u200f+ \(\w{4}\u200f\)$/);
  expect(mail.text.split('\n')).toContain(linkIn(mail));
});
