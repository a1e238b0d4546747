import { expect, test } from 'vitest';
import { HOUR_MS } from '../../src/base/clock.js';
import { createAuthenticator, usePasskey } from '../support/authenticator.js';
import { onBothDatabases } from '../support/databases.js';
import { COMMAND, install, linkIn, PASSWORD } from '../support/installation.js';
import { APPROVAL, ask, NEW, OPEN, signUp } from './steps.js';

const password = PASSWORD;

test('closed, there is no page, no link to it, and no earlier link works', async () => {
  const earlier = await install(OPEN);
  expect((await earlier.visitor().get('/login?rd=/x')).links).toContain('/sign-up?rd=%2Fx');
  const link = linkIn(await ask(earlier));
  await earlier.close();
  const site = await install({ database: earlier.storage });
  for (const path of ['/sign-up', link, link.replace('/sign-up/', '/invite/')])
    expect((await site.visitor().get(path)).status).toBe(404);
  expect((await site.visitor().get('/login')).html).not.toContain('sign-up');
  expect(site.app.handles('/sign-up')).toBe(false);
});

onBothDatabases('signing up', (database) => {
  test('nothing exists until the link is used, which it is once, and the return address survives', async () => {
    const site = await install({ database, signUp: { mode: 'open', groups: ['members'] } });
    const link = linkIn(await ask(site, ' New@Example.com', '/sign-up?rd=%2Faccount%2Fname'));
    const browser = site.visitor();
    expect((await browser.submit(link, { password: 'short' })).status).toBe(400);
    expect(await site.services.accounts.count()).toBe(0);

    const ignored = { groups: 'admins', email: 'other@example.com' };
    expect((await browser.submit(link, { name: 'Nia', password, ...ignored })).location).toMatch(
      /\/account\/name$/,
    );
    expect((await browser.session()).principal).toMatchObject({
      email: NEW,
      emailVerified: true,
      name: 'Nia',
      username: null,
      groups: ['members'],
      isApproved: false,
    });
    expect((await site.visitor().get(link)).heading).toMatch('already been used');
    expect(await site.events('account.signed_up')).toHaveLength(1);
  });

  test('two links for one address that race make one account, and neither outlives it', async () => {
    const site = await install({ database, ...OPEN });
    const links = [linkIn(await ask(site)), linkIn(await ask(site)), linkIn(await ask(site))];
    const forms = await Promise.all(
      links.slice(0, 2).map(async (link) => {
        const browser = site.visitor();
        const { hidden } = await browser.get(link);
        return () => browser.post(link, { ...hidden, password });
      }),
    );
    expect((await Promise.all(forms.map((send) => send()))).map(({ status }) => status).sort()).toEqual([
      303, 400,
    ]);
    await site.services.accounts.remove((await site.services.accounts.find(NEW)).id, COMMAND);
    expect((await site.visitor().get(links[2])).status).toBe(400);
  });

  test('in approval mode nothing gives a session until an administrator approves', async () => {
    const site = await install({ database, ...APPROVAL });
    const admin = await site.administrator();
    const { browser, answer, id } = await signUp(site);
    expect((await browser.get(answer.location)).heading).toBe('Waiting for approval');
    for (let attempt = 0; attempt < 7; attempt++)
      expect((await browser.submit('/login', { identifier: NEW, password })).status).toBe(403);
    for (const page of ['/login/link', '/forgot-password'])
      expect((await browser.submit(linkIn(await ask(site, NEW, page)), { password })).status).toBe(403);
    expect(await browser.session()).toBeNull();
    expect((await ask(site)).subject).toMatch('waiting for approval');

    expect((await admin.get('/admin')).links).toContain('/admin/sign-ups');
    expect((await admin.get('/admin/sign-ups')).links).toContain(`/admin/accounts/${id}/approve`);
    for (let times = 0; times < 2; times++) await admin.submit(`/admin/accounts/${id}/approve`);
    expect(await site.deliver()).toMatchObject([
      { to: NEW, text: expect.stringContaining(`${site.config.url}/login`) },
    ]);
    expect((await admin.get('/admin/sign-ups')).text).toContain('Nobody is waiting');
    expect((await admin.submit(`/admin/accounts/${id}/decline`)).status).toBe(409);
    expect((await (await site.signIn(NEW)).session()).principal.isApproved).toBe(true);
    expect(await site.events('account.approved')).toMatchObject([{ actorLabel: 'admin@example.com' }]);
  });
});

test('a passkey can take the place of the password', async () => {
  const site = await install(OPEN);
  const browser = site.visitor();
  await usePasskey(browser, linkIn(await ask(site)), createAuthenticator());
  expect((await browser.session()).session).toMatchObject({ method: 'signUp', isTwoStep: true });
  expect((await site.services.accounts.find(NEW)).hasPassword).toBe(false);
});

test('a starting group that needs two steps leads to enrolment, not to a session', async () => {
  const site = await install({ signUp: { mode: 'open', groups: ['careful'] } });
  await site.services.groups.add({ name: 'careful', requiresTwoStep: true }, COMMAND);
  const { browser, answer } = await signUp(site);
  expect([answer.location, await browser.session()]).toEqual([`${site.config.url}/login/code`, null]);
});

test('a known, an invited and a new address get one answer, and each its own mail', async () => {
  const site = await install(OPEN);
  await site.addAccount();
  const { link } = await site.services.invites.create({ email: 'kim@example.com' }, COMMAND);
  await site.deliver();
  const browser = site.visitor();
  const answers = new Set();
  for (const email of ['ann@example.com', 'kim@example.com', NEW]) {
    const { status, location, html } = await browser.submit('/sign-up?rd=/x', { email });
    answers.add([status, location, html].join());
  }
  expect(answers.size).toBe(1);
  const mails = Object.fromEntries((await site.deliver()).map((mail) => [mail.to.split('@')[0], mail]));
  expect(mails.ann.text).toContain(`${site.config.url}/login?rd=%2Fx`);
  expect([mails.ann, mails.kim, mails.new].map((mail) => Boolean(linkIn(mail)))).toEqual([
    false,
    false,
    true,
  ]);
  expect((await browser.get(link.url)).status).toBe(200);
});

test('a link expires, and is no use once its address has been invited', async () => {
  const site = await install(OPEN);
  const link = linkIn(await ask(site));
  await site.services.invites.create({ email: NEW }, COMMAND);
  expect((await site.visitor().submit(link, { password })).text).toContain('has been invited');
  site.advance(HOUR_MS);
  expect((await site.visitor().get(link)).heading).toMatch('expired');
});

test('another domain is refused, also as the new address of an unapproved account', async () => {
  const site = await install({ signUp: { mode: 'open', domains: ['example.com'] } });
  const { browser } = await signUp(site);
  for (const page of ['/sign-up', '/account/email'])
    expect((await browser.submit(page, { email: 'x@example.org' })).text).toContain(
      'Only addresses at example.com',
    );
  expect(await site.deliver()).toEqual([]);
});

test.each([
  ['one mailbox', (n) => `n${n % 2 ? '.' : ''}ew+${n}@example.com`, () => ({}), 3],
  ['one IP address', (n) => `p${n}@example.com`, () => ({ address: '192.0.2.1' }), 10],
  ['everyone', (n) => `p${n}@example.com`, () => ({}), 12],
])('mail is limited for %s', async (_, emailOf, from, max) => {
  const site = await install({ ...OPEN, limits: { signUpsInTotal: { max: 12 } } });
  const statuses = [];
  for (let n = 0; n <= max; n++)
    statuses.push((await site.visitor(from()).submit('/sign-up', { email: emailOf(n) })).status);
  expect(statuses).toEqual([...Array(max).fill(303), 429]);
  expect(await site.deliver()).toHaveLength(max);
});

test('declining ends the session, and disabling stops the mail', async () => {
  const site = await install(OPEN);
  const admin = await site.administrator();
  const first = await signUp(site);
  await admin.submit(`/admin/accounts/${first.id}/decline`);
  expect(await first.browser.session()).toBeNull();
  await site.services.accounts.disable((await signUp(site)).id, COMMAND);
  expect(await ask(site)).toBeUndefined();
});
