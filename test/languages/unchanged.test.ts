import { expect, test } from 'vitest';
import { LANGUAGE_TAGS } from '../../src/base/languages/list.js';
import { createAuthenticator, usePasskey } from '../support/authenticator.js';
import { COMMAND, install } from '../support/installation.js';
import { signIn, speaking } from './steps.js';

test.each(LANGUAGE_TAGS)('in %s, a passkey can be made under the name that Postern gives it', async (tag) => {
  const site = await install();
  const { link } = await site.services.invites.create({ username: 'kim' }, COMMAND);
  const browser = speaking(site, tag);
  expect((await usePasskey(browser, link.url, createAuthenticator())).status).toBe(303);
  expect(await site.events('passkey.added')).toMatchObject([{ detail: { passkey: 'Firefox on Linux' } }]);

  const path = '/account/passkeys/new';
  const [, name] = /<input [^>]*name="name"[^>]*value="([^"]+)"/.exec((await browser.get(path)).html);
  expect((await usePasskey(browser, path, createAuthenticator(), { fields: { name } })).status).toBe(303);
});

test('the answer to a key is the same in every language, whichever header holds the key', async () => {
  const site = await install();
  const { key } = await site.services.apiKeys.add({ name: 'reports', permissions: [] }, COMMAND);
  for (const credential of [{ 'x-api-key': key }, { authorization: `Bearer ${key}` }]) {
    const answerIn = async (language) => {
      const headers = { ...credential, 'accept-language': language, 'content-type': 'application/json' };
      const answer = await site.visitor().request('/api/accounts', { method: 'POST', headers, body: '{}' });
      return [answer.status, answer.json()];
    };
    expect(await answerIn('de')).toEqual([403, (await answerIn('en'))[1]]);
  }
});

test("another site's form cannot change the language of someone's mail", async () => {
  const site = await install();
  const account = await site.addAccount();
  const browser = await signIn(speaking(site, 'de'));
  const forged = await browser.post('/account/name?ui_locales=zh', {}, { origin: 'https://other.example' });
  expect(forged.status).toBe(403);
  expect(await site.services.languages.of(account)).toEqual({ chosen: null, last: 'de' });
});

test("the picker leaves a host app's own /language to it", async () => {
  expect((await (await install()).visitor().get('/language')).status).toBe(404);
});

test.each([[undefined], [['en', 'de']]])(
  'an override holds on a site that sends no mail (languages: %s)',
  async (languages) => {
    const messages = {
      'requestLink.lead': 'Mine.',
      'forgot.lead': 'Mine too.',
      'forgot.lead.held': 'No mail.',
    };
    const browser = (await install({ transport: null, messages, languages })).visitor();
    expect((await browser.get('/login/link')).text).toContain('Mine.');
    expect((await browser.get('/forgot-password')).text).toContain('No mail.');
  },
);
