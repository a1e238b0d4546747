import { expect, test } from 'vitest';
import { withClient } from '../oidc/relying-party.js';
import { DASHBOARD, installParty } from '../spaces/party.js';
import { onBothDatabases } from '../support/databases.js';
import { COMMAND, install, linkIn, PASSWORD } from '../support/installation.js';
import { enrol } from '../support/totp.js';
import { GERMAN, languageOf, pick, signIn, speaking } from './steps.js';

test('the choice comes before ui_locales, that before Accept-Language, and that before locale', async () => {
  const site = await install({ locale: 'es-MX', languages: ['en', 'de', 'fr', 'ar'] });
  expect(languageOf(await speaking(site, 'ja').get('/login'))).toBe('es-MX');
  const browser = speaking(site, 'de-AT');
  const page = await browser.get('/login');
  expect([page.heading, page.headers.get('content-language')]).toEqual(['Anmelden', 'de']);
  expect(page.headers.get('vary')).toContain('Accept-Language');
  expect(languageOf(await browser.get('/login?ui_locales=se+fr'))).toBe('fr');
  await pick(browser, 'ar');
  expect((await browser.get('/login?ui_locales=fr')).html).toContain('<html lang="ar" dir="rtl">');
});

onBothDatabases('a choice', (database) => {
  test('is kept with the account, whose own is not replaced at sign-in', async () => {
    const site = await install({ database });
    const ann = await site.addAccount();
    const first = site.visitor();
    await pick(first, 'de');
    await signIn(first);
    const second = speaking(site, 'es');
    await pick(second, 'fr');
    expect(languageOf(await (await signIn(second)).get('/account'))).toBe('de');
    await pick(second, 'zh-Hans', '/account');
    expect(languageOf(await first.get('/account'))).toBe('zh-Hans');
    expect((await site.services.ownAccount.dataOf(ann.id, COMMAND)).language.chosen).toBe('zh-Hans');
  });

  test('is kept with a participant, for pages and mail', async () => {
    const site = await installParty({ database });
    const browser = await site.join();
    await pick(browser, 'fr', DASHBOARD);
    browser.cookies.delete('postern_language');
    expect(languageOf(await browser.get(DASHBOARD))).toBe('fr');
    await speaking(site, 'de').submit('/participant/login', { email: 'ann@example.com' });
    expect(languageOf((await site.deliver())[0])).toBe('fr');
  });
});

test('the picker keeps the page and its return address, and spends no link', async () => {
  const site = await install();
  await site.addAccount();
  const browser = site.visitor();
  const login = '/login?rd=%2Faccount%3Fa%3D1';
  expect((await pick(browser, 'de', login)).location).toBe(site.config.url + login);
  const refused = await browser.submit(login, { identifier: 'ann@example.com', password: 'wrong' });
  expect(refused.hidden.back).toBe(login);

  await browser.submit('/login/link', { email: 'ann@example.com' });
  const link = linkIn((await site.deliver())[0]);
  expect((await pick(browser, 'fr', link)).location).toBe(link);
  expect((await browser.submit(link)).status).toBe(303);
});

test('the picker takes no forged form, no unknown language, and leads to no other site', async () => {
  const site = await install();
  const browser = site.visitor();
  const { csrf_token } = (await browser.get('/login')).hidden;
  const send = (fields, headers) =>
    browser.post('/login/language', { csrf_token, language: 'de', ...fields }, headers);
  expect((await send({ csrf_token: '' })).status).toBe(403);
  expect((await send({}, { origin: 'https://other.example' })).status).toBe(403);
  expect((await send({ language: '../de' })).status).toBe(400);
  expect(browser.cookies.has('postern_language')).toBe(false);
  for (const back of ['https://other.example/', '//other.example', '/\\other.example']) {
    expect((await send({ back }, { referer: back })).location).toBe(`${site.config.url}/login`);
  }
  const referer = `${site.config.url}/nowhere`;
  expect((await send({}, { referer })).location).toBe(referer);
});

test('ui_locales lasts through the second step, and ends with the flow', async () => {
  const site = await withClient();
  const forge = await site.addClient({ name: 'Wiki' });
  const { nextCode } = await enrol(site, await site.signIn());
  const browser = speaking(site, 'es');
  const discovery = (await browser.get('/.well-known/openid-configuration')).json();
  expect(discovery.ui_locales_supported).toEqual(['en', 'de', 'es', 'fr', 'pt-BR', 'zh-Hans', 'ar']);

  const { location } = await browser.get(forge.path({ ui_locales: 'fr-CA' }));
  expect(languageOf(await browser.get(location))).toBe('fr');
  await browser.submit(location, { identifier: 'ann@example.com', password: PASSWORD });
  expect(languageOf(await browser.get('/login/code'))).toBe('fr');
  await browser.get((await browser.submit('/login/code', { code: nextCode() })).location);
  expect(languageOf(await browser.get('/account'))).toBe('es');

  await pick(browser, 'pt-BR', '/account');
  const { code } = await forge.authorize(browser, { scope: 'openid profile' });
  expect((await forge.tokensFor(code)).claims.locale).toBe('pt-BR');
});

test.each([{ locale: 'de' }, { messages: { 'login.title': 'Sign in' } }])(
  'an installation with %j is not translated until it sets languages',
  async (settings) => {
    const page = await speaking(await install(settings), 'fr').get('/login?ui_locales=fr');
    expect(page.heading).toBe('Sign in');
    expect(page.html).toContain(`<html lang="${settings.locale ?? 'en-GB'}">`);
    expect(page.html).not.toContain('/login/language');
  },
);

test('overrides are used as written, each in its own language', async () => {
  const site = await install({
    languages: ['en', 'de', 'fr'],
    messages: { 'login.title': "It's '{site}' {{ }}" },
    translations: { fr: { 'login.title': "L'entrée d'{site} { }" } },
  });
  const headings = ['en', 'de', 'fr'].map(async (tag) => (await speaking(site, tag).get('/login')).heading);
  expect(await Promise.all(headings)).toEqual(["It's 'Postern' {{ }}", 'Anmelden', "L'entrée d'Postern { }"]);
});

test.each([{ languages: [] }, { languages: ['xx'] }, { translations: { de: { nope: '' } } }])(
  '%j stops the start',
  async (settings) => {
    await expect(install(settings)).rejects.toThrow(/POSTERN_(?:LANGUAGES|TRANSLATIONS)/);
  },
);

test('the console is English and changes the languages at once, and others are refused in their own', async () => {
  const site = await install({ locale: 'ar' });
  const admin = await site.administrator();
  await site.addAccount();
  const path = '/admin/settings/languages';
  expect((await admin.submit(path)).status).toBe(400);
  expect((await admin.submit(path, { languages: ['de'] })).status).toBe(303);
  await pick(admin, 'de', '/account');
  const settings = await admin.get('/admin/settings');
  expect([settings.heading, /<html[^>]*>/.exec(settings.html)[0]]).toEqual([
    'Settings',
    '<html lang="en" dir="ltr">',
  ]);
  expect(languageOf(await speaking(site, 'fr').get('/login'))).toBe('ar');
  const member = await signIn(speaking(site, 'de'));
  expect((await member.get('/admin')).heading).toBe(GERMAN['refusal.title.forbidden']);
});

test('a wait and a plural follow the language, and codes and audit events do not', async () => {
  const site = await install({ passwords: { minLength: 10 } });
  await site.addAccount();
  expect((await (await signIn(speaking(site, 'ar'))).get('/account/password')).text).toContain('10 أحرف');
  const browser = speaking(site, 'fr');
  const { csrf_token } = (await browser.get('/login')).hidden;
  let page;
  do page = await browser.post('/login/link', { csrf_token, email: 'ann@example.com' });
  while (page.status < 400);
  expect(page.text).toMatch(/Attendez \d+\s(?:minute|heure)/);
  expect(JSON.stringify([await site.events(), site.logs])).not.toMatch(/Attendez|\p{Script=Arabic}/u);
});

test("the picker on a refusal does not let another site's form replace the browser's cookie", async () => {
  const site = await install();
  // Such a form comes with none of Postern's cookies.
  for (const path of ['/login', '/login/language', '/nowhere']) {
    const refusal = await site.visitor().post(path, {}, { origin: 'https://other.example' });
    expect([refusal.status >= 400, refusal.headers.get('set-cookie')], path).toEqual([true, null]);
  }
});
