import { expect, test } from 'vitest';
import { withClient } from '../oidc/relying-party.js';
import { COMMAND, linkIn } from '../support/installation.js';
import { enrol } from '../support/totp.js';
import { signIn, speaking } from './steps.js';

// Any Latin word on a Chinese page is either listed or a leak.
const NOT_WORDS =
  /https?:\/\/[!-~]+|[\w.]*@?example\.com|\b(?:[A-Z\d]{4}\b[ -]?)+|\b\w{6}(?:-\w{6}){3}\b|“postern [a-z ]+”|POSTERN_\w+/g;
const FIXTURES = ['Forge', 'forge', 'example', 'ann', 'staff'];
const NAMES = 'Postern Firefox Linux JavaScript IndieAuth JSON PIN UTC Cookie ID IP http https sam'.split(
  ' ',
);

function englishIn({ html }) {
  const page = html.replace(/<footer class="languages">.*<\/footer>/s, '');
  const attributes = [
    ...page.matchAll(/ (?:title|alt|aria-label|placeholder|data-(?:label|copied|cancelled))="([^"]*)"/g),
  ];
  const text = [page.replace(/<[^>]+>/g, ' '), ...attributes.map(([, value]) => value)].join(' ');
  const words =
    text
      .replace(/&#?\w+;/g, ' ')
      .replace(NOT_WORDS, ' ')
      .match(/[a-z]{2,}/gi) ?? [];
  return words.filter((word) => !NAMES.includes(word) && !FIXTURES.includes(word));
}

test('no page that a visitor can reach, and no mail, has English in it', async () => {
  const site = await withClient({
    account: { name: '安' },
    signUp: { mode: 'open' },
    ownAccount: { download: true, delete: true },
    methods: { indieAuth: true },
  });
  const app = await site.addClient({ name: '锻造', asksConsent: true });
  await site.services.spaces.add({ slug: 'party', name: '聚会', state: 'open' }, COMMAND);
  const leaks = {};
  let looked = 0;
  function look(name, page) {
    if (!page.html.startsWith('<!doctype')) return;
    looked++;
    if (englishIn(page).length > 0) leaks[name] = englishIn(page).join(' ');
  }

  /** Opens each page and those that it links to, and sends each form with no fields and a wrong token. */
  async function crawl(browser, starts) {
    const queue = new Set(starts);
    for (const path of queue) {
      const page = await browser.get(path);
      look(path, page);
      for (const href of page.links) if (href.startsWith('/')) queue.add(href);
      if (/name="(?:password|email|code|me|user_code)"/.test(page.html))
        look(`POST ${path}`, await browser.submit(path));
    }
    look('forged', await browser.post('/login'));
  }

  const token = 'x'.repeat(43);
  const fixed = site.app.routes
    .filter(
      ({ method, answers, path }) =>
        method === 'GET' && answers === 'pages' && !/^\/(?:admin|oidc\/authorize|oidc\/consent)/.test(path),
    )
    .map(({ path }) => path.replace('{slug}', 'party').replace(/\{\w+\}/g, token));
  const stranger = speaking(site, 'zh-CN');
  await crawl(stranger, [...fixed, '/nowhere']);

  await stranger.submit('/spaces/party/register', { name: '波', email: 'bob@example.com' });
  await stranger.submit('/sign-up', { email: 'cy@example.com' });
  await stranger.submit('/forgot-password', { email: 'ann@example.com' });
  const links = (await site.deliver()).map(linkIn);
  await crawl(stranger, links);
  await stranger.submit(links.find((link) => link.includes('/participant/')));
  await crawl(stranger, ['/participant/dashboard']);

  const member = await signIn(speaking(site, 'zh-CN'));
  await crawl(member, [
    ...fixed,
    '/admin',
    app.path({ prompt: 'consent', scope: 'openid profile email groups' }),
  ]);
  look('recovery codes', (await enrol(site, member)).answer);
  await crawl(member, ['/account']);
  await crawl(await signIn(speaking(site, 'zh-CN')), ['/login/code']);
  await site.deliver();
  for (const mail of site.mails) look(mail.subject, mail);

  expect(leaks).toEqual({});
  expect(looked).toBeGreaterThan(80);
});
