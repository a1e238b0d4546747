import { expect, test } from 'vitest';
import { HOUR_MS } from '../../src/base/clock.js';
import { parseConfig } from '../../src/base/config/parse.js';
import { emptyDatabase, onBothDatabases } from '../support/databases.js';
import { COMMAND, install } from '../support/installation.js';
import { postern as run, storageVariables } from '../support/processes.js';
import { installWithServer, refusalOf } from './steps.js';

const principalOf = async ({ browser }) => (await browser.session())?.principal;
const unlinkPathIn = ({ links }) => links.find((href) => href.endsWith('/unlink'));

test.each([
  [{ indieAuth: { adminMe: 'https://ann.example:8443/' } }, /POSTERN_ADMIN_ME.*no port/],
  [{ indieAuth: { adminMe: 'ann.example' }, methods: { indieAuth: false } }, /POSTERN_METHODS_INDIE_AUTH/],
  [{ indieAuth: { serviceUrl: 'http://login.example/' } }, /SERVICE_URL.*https/],
])('%j stops start-up', (settings, message) => {
  expect(() => parseConfig(settings, {})).toThrow(message);
});

onBothDatabases('POSTERN_ADMIN_ME', (database) => {
  test('it replaces the setup link, and kills one printed earlier', async () => {
    const before = await install({ database });
    const { url } = await before.services.setup.issueLink();
    const { services, visitor } = await installWithServer({ database: before.storage });
    expect(await services.setup.issueLink()).toBeNull();
    expect((await visitor().get(url)).heading).toBe('Already set up');
  });

  test('first sign-ins that race make one administrator, who takes nobody’s username', async () => {
    const { signInAs, addAccount } = await installWithServer({ database });
    await addAccount({ username: '127.0.0.1' });
    const [first, second] = await Promise.all([signInAs().then(principalOf), signInAs().then(principalOf)]);
    expect(first).toMatchObject({ id: second.id, username: '127.0.0.1-2', email: null, groups: ['admins'] });
  });

  test('changed, it signs the old account out and makes a new one; put back, it finds the old one', async () => {
    const first = await installWithServer({ database });
    const { server, storage } = first;
    const old = await first.signInAs();
    const { id } = await principalOf(old);

    const second = await installWithServer({
      server,
      database: storage,
      indieAuth: { adminMe: `${server.url}ben` },
    });
    expect(await principalOf(old)).toBeUndefined();
    expect(refusalOf((await second.signInAs()).answer)).toBe('403 indieauth_not_allowed');
    const successor = await principalOf(await second.signInAs(`${server.url}ben`));
    expect([successor.id === id, successor.groups]).toEqual([false, ['admins']]);

    const removed = await installWithServer({ server, database: storage, indieAuth: { adminMe: undefined } });
    expect(await removed.services.indieAuth.isOffered()).toBe(false);
    const restored = await installWithServer({ server, database: storage });
    expect((await principalOf(await restored.signInAs())).id).toBe(id);
    expect(await restored.services.websites.of(id)).toMatchObject([{ url: server.url }]);
  });

  test('it makes a linked account an administrator, cannot be unlinked, and does not undo disabling', async () => {
    const { server, services, signInAs, addAccount, events } = await installWithServer({ database });
    await addAccount({ email: 'admin@example.com', groups: ['admins'] });
    const { id } = await addAccount({ groups: ['family'] });
    await services.websites.link(id, server.url, COMMAND);
    expect(await principalOf(await signInAs())).toMatchObject({ id, groups: ['admins', 'family'] });
    await expect(services.websites.unlink(id, server.url, COMMAND)).rejects.toMatchObject({
      code: 'website_from_setting',
    });
    await services.accounts.disable(id, COMMAND);
    expect(refusalOf((await signInAs()).answer)).toBe('403 indieauth_not_allowed');
    expect((await events('sign_in.failed'))[0].detail.reason).toBe('disabled');
    expect(await services.accounts.count()).toBe(2);
  });
});

onBothDatabases('linked websites', (database) => {
  const start = (settings) => installWithServer({ database, indieAuth: { adminMe: undefined }, ...settings });

  test('an administrator links one to a single account, and unlinks it', async () => {
    const { server, administrator, addAccount, signInAs, services } = await start();
    const admin = await administrator();
    const [ann, ben] = [await addAccount(), await addAccount({ email: 'ben@example.com' })];
    const link = ({ id }) => admin.submit(`/admin/accounts/${id}/websites/new`, { me: server.url });
    expect((await link(ann)).status).toBe(303);
    expect((await link(ben)).text).toContain('linked to another account');
    expect(await principalOf(await signInAs())).toMatchObject({ id: ann.id, permissions: [] });
    await services.websites.link(ben.id, 'ben.example', COMMAND);
    await admin.submit(unlinkPathIn(await admin.get(`/admin/accounts/${ann.id}`)));
    expect(refusalOf((await signInAs()).answer)).toBe('403 indieauth_not_allowed');
  });

  test('a person links their own by proving it, and is told by mail', async () => {
    const { server, services, addAccount, signIn, setOut, signInAs, deliver } = await start();
    const { id } = await addAccount();
    const { browser, callback } = await setOut(server.url, await signIn(), '/account/websites/new');
    expect(await services.websites.of(id)).toEqual([]);
    expect((await browser.get(callback)).location).toBe('http://localhost:8420/account?done=websiteLinked');
    expect((await deliver())[0].subject).toContain('A website was linked on Postern');
    expect((await principalOf(await signInAs())).id).toBe(id);
  });

  test('linking needs a recent sign-in, and a session that is still there afterwards', async () => {
    const { server, services, addAccount, signIn, setOut, advance } = await start();
    const account = await addAccount();
    const { browser, callback } = await setOut(server.url, await signIn(), '/account/websites/new');
    await services.sessions.revokeAll(account, COMMAND);
    expect(refusalOf(await browser.get(callback))).toBe('400 indieauth_state_invalid');
    const stale = await signIn();
    advance(HOUR_MS);
    expect((await stale.get('/account/websites/new')).location).toContain('again=1');
    expect(await services.websites.of(account.id)).toEqual([]);
  });

  test("nobody can unlink their last way in, or someone else's website", async () => {
    const { server, services, addAccount, signIn, signInAs } = await start();
    const { id } = await services.accounts.add({ username: 'ben' }, COMMAND);
    await services.websites.link(id, server.url, COMMAND);
    const { browser } = await signInAs();
    const path = unlinkPathIn(await browser.get('/account'));
    expect((await browser.submit(path)).status).toBe(409);
    await addAccount();
    const ann = await signIn();
    expect((await ann.post(path, (await ann.get('/account')).hidden)).status).toBe(404);
    await services.websites.link(id, 'ben.example', COMMAND);
    expect((await browser.submit(path)).status).toBe(303);
  });
});

test('commands link, list and unlink a website', async () => {
  const env = storageVariables(await emptyDatabase());
  const user = (name, ...args) => run(['user', name, 'ann@example.com', ...args], { env });
  await user('add');
  expect((await user('link-website', 'Ann.Example')).stdout).toContain('https://ann.example/ now signs in');
  expect(JSON.parse((await user('websites', '--json')).stdout)).toEqual(['https://ann.example/']);
  expect((await user('unlink-website', 'ann.example')).code).toBe(0);
  expect(await user('unlink-website', 'ann.example')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('not linked'),
  });
});
