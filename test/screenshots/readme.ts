import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { DAY_MS, MINUTE_MS } from '../../src/base/clock.js';
import { inChromium } from '../support/chromium.js';
import { COMMAND, install } from '../support/installation.js';

const SITE = 'https://auth.example.org';
const PEOPLE = ['alice', 'bob', 'carol', 'dave', 'erin', 'frank'];
const APPS = ['Books', 'Chat', 'Files', 'Git', 'Music', 'Notes', 'Photos', 'Recipes', 'Wiki'];
const SIGN_INS_BY_DAY = [5, 8, 7, 9, 3, 2, 8, 10, 9, 12, 11, 4, 3, 9];

const addressOf = (person) => `${person}@example.org`;

async function sampleSite() {
  const site = await install({ url: SITE, trustedProxies: ['127.0.0.1'] });
  for (const username of PEOPLE) {
    const name = `${username[0].toUpperCase()}${username.slice(1)} Example`;
    const groups = username === PEOPLE[0] ? ['admins'] : [];
    await site.addAccount({ email: addressOf(username), username, name, groups });
  }
  for (const name of APPS)
    await site.services.apps.add({ name, url: `https://${name.toLowerCase()}.example.org` }, COMMAND);
  await site.services.checklist.dismiss(COMMAND);
  for (const count of SIGN_INS_BY_DAY) {
    site.advance(DAY_MS);
    for (let n = 0; n < count % 3; n++)
      await site.visitor().submit('/login', { identifier: addressOf('bob'), password: 'mistyped' });
    for (let n = 0; n < count; n++) {
      site.advance(MINUTE_MS);
      await site.signIn(addressOf(PEOPLE[n % PEOPLE.length]));
    }
  }
  return site;
}

inChromium("the README's pictures", (newPage) => {
  test('are written to docs/screenshots', async () => {
    const site = await sampleSite();
    const alice = await site.signIn(addressOf(PEOPLE[0]));

    /** The visitor answers every request, so the browser reaches no network. */
    async function take(name, visitor, path, [width, height]) {
      const page = await newPage({ viewport: { width, height }, deviceScaleFactor: 1200 / width });
      await page.route('**/*', async (route) => {
        const { status, headers, html } = await visitor.get(route.request().url());
        await route.fulfill({ status, contentType: headers.get('content-type') ?? undefined, body: html });
      });
      expect((await page.goto(SITE + path)).status()).toBe(200);
      const input = await page.screenshot({ animations: 'disabled' });
      const small = execFileSync('pngquant', ['--strip', '--speed=1', '--nofs', '128', '-'], { input });
      writeFileSync(new URL(`../../docs/screenshots/${name}.png`, import.meta.url), small);
    }

    const rd = '/apps/enter?rd=https://wiki.example.org/';
    await take('sign-in', site.visitor(), `/login?${new URLSearchParams({ rd })}`, [1120, 840]);
    await take('apps', alice, '/account', [800, 600]);
    await take('console', alice, '/admin', [1120, 840]);
  });
});
