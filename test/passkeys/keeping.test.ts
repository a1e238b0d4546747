import { expect, test } from 'vitest';
import { MINUTE_MS } from '../../src/base/clock.js';
import { createPostern } from '../../src/index.js';
import { BOB, DASHBOARD, installParty } from '../spaces/party.js';
import {
  addPasskey,
  answerPrompt,
  createAuthenticator,
  tryPasskey,
  usePasskey,
} from '../support/authenticator.js';
import { onBothDatabases } from '../support/databases.js';
import { COMMAND, install, recordingLogger } from '../support/installation.js';

const NEW = '/account/passkeys/new';
const fields = { name: 'Phone' };
const pagesOf = async (browser, page, home = '/account') =>
  (await browser.get(home)).links.filter((href) => new RegExp(`/passkeys/.+/${page}$`).test(href));

async function withAnn(settings) {
  const site = await install(settings);
  const ann = await site.addAccount();
  const [browser, key] = [await site.signIn(), createAuthenticator()];
  await addPasskey(browser, key);
  return { ...site, ann, browser, key };
}

async function passkeyOnly(site) {
  const { link } = await site.services.invites.create({ username: 'kim' }, COMMAND);
  const browser = site.visitor();
  await usePasskey(browser, link.url, createAuthenticator());
  return browser;
}

test('a passkey is added, listed, renamed and removed, and each change is audited', async () => {
  const site = await withAnn();
  const { browser, key } = site;
  expect(await site.deliver()).toMatchObject([{ subject: expect.stringContaining('A passkey was added') }]);
  await browser.submit((await pagesOf(browser, 'rename'))[0], { name: '<u>Desk' });
  expect((await browser.get('/account')).text).toMatch(/Last used .*<u>Desk .*Never/);
  await browser.submit((await pagesOf(browser, 'remove'))[0]);
  expect((await tryPasskey(site, key)).text).toContain('does not sign anyone in');
  for (const event of ['added', 'renamed', 'removed'])
    expect(await site.events(`passkey.${event}`)).toHaveLength(1);
});

test('adding and removing need a recent sign-in, and a name is checked before the prompt', async () => {
  const { browser, advance } = await withAnn();
  await expect(addPasskey(browser, createAuthenticator(), { name: ' ' })).rejects.toThrow('field_required');
  const { form } = await answerPrompt(browser, NEW, createAuthenticator(), { fields });
  advance(15 * MINUTE_MS);
  expect((await browser.post(`${NEW}/options`, form)).status).toBe(401);
  for (const path of [NEW, ...(await pagesOf(browser, 'remove'))])
    expect((await browser.post(path, form)).location).toContain('again=1');
});

test('a prompt begun for one account adds nothing to the next in that browser', async () => {
  const { browser, addAccount, services } = await withAnn();
  const { form } = await answerPrompt(browser, NEW, createAuthenticator(), { fields });
  const bob = await addAccount({ email: BOB.email });
  await browser.submit((await services.accountLinks.issueRecovery(bob.id, COMMAND)).url);
  expect((await browser.post(NEW, { ...form, ...(await browser.get(NEW)).hidden })).text).toContain(
    'Try again',
  );
  expect(await services.passkeys.of(bob)).toEqual([]);
});

test('nobody reaches the passkey of another but an administrator, who can remove it', async () => {
  const site = await withAnn();
  const admin = await site.administrator();
  const { csrfToken } = await admin.session();
  for (const page of ['rename', 'remove']) {
    const [path] = await pagesOf(site.browser, page);
    expect((await admin.post(path, { csrf_token: csrfToken, name: 'x' })).status).toBe(404);
  }
  await admin.submit((await pagesOf(admin, 'remove', `/admin/accounts/${site.ann.id}`))[0]);
  expect(await site.services.passkeys.of(site.ann)).toEqual([]);
});

test('a person has at most 20', async () => {
  const { browser } = await withAnn();
  for (let count = 1; count < 20; count++) await addPasskey(browser, createAuthenticator());
  await expect(addPasskey(browser, createAuthenticator())).rejects.toThrow('too_many');
});

test('after a change of host, start-up warns and the list marks the passkeys of the old one', async () => {
  const { storage, close } = await withAnn();
  await close();
  const warningsAt = async (url) => {
    const logger = recordingLogger();
    await (await createPostern({ ...storage, url, logger })).close();
    return logger.lines.filter(({ message }) => message.includes('passkeys'));
  };
  expect(await warningsAt('http://localhost:9000')).toEqual([]);
  expect(await warningsAt('https://example.com')).toMatchObject([{ level: 'warn', host: 'localhost' }]);
  const moved = await install({ database: storage, url: 'https://example.com' });
  expect((await (await moved.signIn()).get('/account')).text).toContain('Made for localhost');
});

onBothDatabases('keeping passkeys', (database) => {
  test('a known authenticator is excluded, and sending it anyway leaves the first passkey', async () => {
    const site = await withAnn({ database });
    const before = await site.services.passkeys.of(site.ann);
    const { options, form } = await answerPrompt(site.browser, NEW, site.key, { fields });
    expect(options.excludeCredentials).toMatchObject([{ id: site.key.id, transports: ['internal'] }]);
    expect((await site.browser.post(NEW, form)).text).toContain('already has your passkey');
    expect((await tryPasskey(site, site.key)).status).toBe(303);
    expect((await addPasskey(await site.administrator(), site.key)).text).toContain('already has');
    expect(await site.services.passkeys.of(site.ann)).toMatchObject([{ id: before[0].id, name: 'Laptop' }]);
  });

  test('the last way in cannot be removed, even by removing all at once', async () => {
    const browser = await passkeyOnly(await install({ database }));
    for (let count = 0; count < 5; count++) await addPasskey(browser, createAuthenticator());
    const { csrfToken } = await browser.session();
    const paths = await pagesOf(browser, 'remove');
    const answers = await Promise.all(paths.map((path) => browser.post(path, { csrf_token: csrfToken })));
    expect(answers.filter(({ status }) => status === 303)).toHaveLength(5);
    expect(answers.filter(({ text }) => text.includes('your only way to sign in'))).toHaveLength(1);

    await browser.submit('/account/password', { password: 'now there is a password' });
    expect((await browser.submit((await pagesOf(browser, 'remove'))[0])).status).toBe(303);
  });

  test("a participant's passkey opens their dashboard and no account, until they withdraw", async () => {
    const site = await installParty({ database });
    await site.addAccount();
    const [guest, key] = [await site.join(), createAuthenticator()];
    const path = `${DASHBOARD}/passkeys/new`;
    const { options, form } = await answerPrompt(guest, path, key, { fields });
    expect(options.user.name).toBe('ann@example.com (Winter party)');
    await guest.post(path, form);

    const { browser, location } = await tryPasskey(site, key);
    expect(location).toMatch(new RegExp(`${DASHBOARD}$`));
    expect((await browser.get(DASHBOARD)).text).toContain('Phone');
    expect((await browser.get('/account')).location).toContain('/login');
    await browser.submit(`${DASHBOARD}/withdraw`);
    expect((await tryPasskey(site, key)).text).toContain('does not sign anyone in');
  });

  test('a participant can remove their only passkey, since their address remains', async () => {
    const guest = await (await installParty({ database })).join();
    await addPasskey(guest, createAuthenticator(), { home: DASHBOARD });
    await guest.submit((await pagesOf(guest, 'remove', DASHBOARD))[0]);
    expect(await pagesOf(guest, 'remove', DASHBOARD)).toEqual([]);
  });
});

test('a password and an address are no way in while their methods are off', async () => {
  const { storage, close, key } = await withAnn();
  await close();
  const site = await install({ database: storage, methods: { password: false, magicLink: false } });
  const { browser } = await tryPasskey(site, key);
  expect((await browser.submit((await pagesOf(browser, 'remove'))[0])).text).toContain('your only way');
});

test("removing a passkey ends its owner's other sessions", async () => {
  const [site, key] = [await install(), createAuthenticator()];
  const ann = await site.addAccount();
  const owner = await site.signIn();
  await addPasskey(owner, key);
  const thief = (await tryPasskey(site, key)).browser;
  const [{ id }] = await site.services.passkeys.of(ann);
  await owner.submit(`/account/passkeys/${id}/remove`);
  expect([await thief.session(), await owner.session()]).toEqual([null, expect.anything()]);
});

test('an administrator whose mail would only be held keeps their last passkey', async () => {
  const site = await install({ transport: null });
  const ann = await site.addAccount({ password: undefined, groups: ['admins'] });
  const browser = site.visitor();
  await browser.submit((await site.services.accountLinks.issueRecovery(ann.id, COMMAND)).url);
  await addPasskey(browser, createAuthenticator());
  const [{ id }] = await site.services.passkeys.of(ann);
  expect((await browser.submit(`/account/passkeys/${id}/remove`)).status).toBe(409);
});
