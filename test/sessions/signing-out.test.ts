import { expect, test } from 'vitest';
import { DASHBOARD, installParty } from '../spaces/party.js';
import { withEnrolled } from '../two-step/enrolled.js';

test('every page that a signed-in person can reach offers signing out', async () => {
  const { administrator, join } = await installParty();
  for (const [browser, home, logout] of [
    [await administrator(), '/account', '/logout'],
    [await join(), DASHBOARD, '/participant/logout'],
  ]) {
    const found = new Set([home]);
    for (const path of found) {
      const { html, links } = await browser.get(path);
      if (!html.startsWith('<!doctype')) continue;
      expect(html, path).toMatch(new RegExp(`(href|action)="${logout}"`));
      for (const href of links) if (/^\/(account|admin|participant\/dashboard)/.test(href)) found.add(href);
    }
    expect(found.size).toBeGreaterThan(2);
  }
});

test('after a factor is removed, the next page offers to end the other sessions', async () => {
  const { owner, attempt, nextCode } = await withEnrolled();
  const { browser: elsewhere } = await attempt(nextCode());
  const { location } = await owner.submit('/account/two-step/off');
  expect((await owner.get(location)).links).toContain('/account/sessions/revoke');
  await owner.submit('/account/sessions/revoke');
  expect(await elsewhere.session()).toBeNull();
});

test('an administrator ends every session but their own, however many there are', async () => {
  const { administrator, signIn, join, addAccount, services } = await installParty();
  const admin = await administrator();
  const others = [await signIn('admin@example.com'), await join()];
  for (let n = 0; n < 10; n += 1) {
    const { email } = await addAccount({ email: `member${n}@example.com` });
    for (let device = 0; device < 10; device += 1) others.push(await signIn(email));
  }
  expect(await services.sessions.count()).toBe(103);
  expect((await admin.get('/admin/sessions')).links).toContain('/admin/sessions/revoke');
  await admin.submit('/admin/sessions/revoke');
  expect(await Promise.all(others.map((browser) => browser.session()))).toEqual(others.map(() => null));
  expect(await admin.session()).not.toBeNull();
});
