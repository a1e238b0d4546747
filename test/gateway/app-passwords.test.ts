import { expect, test } from 'vitest';
import { hostServices } from '../../src/library/host-services.js';
import { bearer, clientOf, sessionClient } from '../api/client.js';
import { onBothDatabases } from '../support/databases.js';
import { COMMAND, linkIn, PASSWORD } from '../support/installation.js';
import { QUICK, serve } from '../support/processes.js';
import { enrol } from '../support/totp.js';
import { basic, makeAppPassword, NEW } from './app-passwords.js';
import { FILES, identityIn, installApps, PAGE, WIKI } from './proxied.js';

const WRONG = `postern_pass_${'A'.repeat(43)}`;
const CHALLENGE = 'Basic realm="wiki.example.com", charset="UTF-8"';

/** Ann has made a password for the wiki. */
async function withPassword({ wiki, ...options } = {}) {
  const site = await installApps({ ...options, wiki: { allowAppPasswords: true, ...wiki } });
  const here = await site.signIn();
  const password = await makeAppPassword(here, site.wiki);
  const statusOf = async (sent = password, address = `${WIKI}/`) =>
    (await site.check(address, basic(sent))).status;
  return { ...site, here, password, statusOf };
}

const revokeLink = ({ links }) => links.find((href) => /app-passwords\/.+\/revoke$/.test(href));

onBothDatabases('app passwords', (database) => {
  test('one is shown once, stored hashed, names its owner, and ends when revoked', async () => {
    const { here, password, check, statusOf, db, events, deliver, logs } = await withPassword({ database });
    expect(identityIn((await check(`${WIKI}/`, basic(password, 'bob'))).headers)).toMatchObject({
      user: 'ann',
      groups: 'editors,staff',
    });
    const page = await here.get('/account/settings');
    expect(page.text).toContain('Phone Wiki');
    const mails = await deliver();
    expect(mails).toMatchObject([
      { to: 'ann@example.com', subject: expect.stringContaining('app password') },
    ]);
    const kept = [
      page.html,
      mails,
      logs,
      await events(),
      await db.sql.selectFrom('app_passwords').selectAll().execute(),
    ];
    expect(JSON.stringify(kept)).not.toContain(password.slice(-43));

    await here.submit(revokeLink(page));
    expect(await statusOf()).toBe(401);
    for (const event of ['app_password.created', 'app_password.revoked']) {
      expect(await events(event)).toMatchObject([{ detail: { app: 'Wiki', name: 'Phone' } }]);
    }
  });

  test("an unapproved account's ends for good when its app stops admitting those", async () => {
    const { db, change, statusOf } = await withPassword({ database, wiki: { allowUnapproved: true } });
    await db.sql.updateTable('accounts').set({ approval: 'unapproved' }).execute();
    await change({ name: 'Docs' });
    expect(await statusOf()).toBe(200);
    await change({ allowUnapproved: false });
    await change({ allowUnapproved: true });
    expect(await statusOf()).toBe(401);
  });

  test.each([
    ['stops allowing them', { allowAppPasswords: false }, { allowAppPasswords: true }],
    ['stops admitting its owner', { groups: ['ops'] }, { anyAccount: true }],
    ['admits nobody', { groups: [] }, { anyAccount: true }],
    [
      'requires the second step that it was made without',
      { requiresTwoStep: true },
      { requiresTwoStep: false },
    ],
  ])('one ends for good when its app %s', async (_, ending, undoing) => {
    const { change, statusOf } = await withPassword({ database });
    await change({ name: 'Docs', groups: ['Staff'] });
    expect(await statusOf()).toBe(200);
    await change(ending);
    await change(undoing);
    expect(await statusOf()).toBe(401);
  });

  test('a form that will not do makes none, and one goes with its app', async () => {
    const { here, wiki, services, ann } = await withPassword({ database });
    const closed = await services.apps.add(
      { name: 'Ops', url: 'https://ops.example', groups: ['ops'], allowAppPasswords: true },
      COMMAND,
    );
    for (const app of [closed.id, (await services.apps.get('Files')).id, '', 'x\0']) {
      expect((await here.submit(NEW, { app, name: 'x' })).text).toContain('Choose an app that you may open');
    }
    expect((await here.submit(NEW, { app: wiki.id, name: ' ' })).status).toBe(400);
    expect(await services.appPasswords.of(ann.id)).toHaveLength(1);
    await services.apps.remove('Wiki', COMMAND);
    expect(await services.appPasswords.of(ann.id)).toEqual([]);
    expect((await here.get('/account/settings')).text).not.toContain('App passwords');
    expect((await here.get(NEW)).text).toContain('None of the apps that you may open');
  });
});

test('it opens its own app under that app’s rules, and nothing else', async () => {
  const site = await withPassword({ wiki: { pathRules: [{ path: '/admin', groups: ['ops'] }] } });
  const { password, statusOf, check } = site;
  await site.services.apps.update('Files', { allowAppPasswords: true }, COMMAND);
  expect([await statusOf(password, `${FILES}/`), await statusOf(password, `${WIKI}/admin`)]).toEqual([
    401, 403,
  ]);
  expect(await statusOf(PASSWORD)).toBe(401);
  expect((await check(`${WIKI}/`, bearer(password))).status).toBe(401);
  for (const headers of [basic(password), bearer(password)]) {
    expect(await site.visitor({ headers }).session()).toBeNull();
  }
  await expect(site.signIn('ann', { password })).rejects.toThrow('Sign-in failed');
  await site.change({ onlyNetworks: ['10.0.0.0/8'] });
  expect(await statusOf()).toBe(403);
});

test('a client is asked for a password, and a browser is not', async () => {
  const { check, inWiki } = await withPassword();
  async function answerTo(headers, origin = WIKI) {
    const answer = await check(`${origin}/`, headers);
    return [answer.status, answer.headers.get('www-authenticate')];
  }
  expect(await answerTo({})).toEqual([401, CHALLENGE]);
  expect(await answerTo({ ...PAGE, ...basic(WRONG) })).toEqual([401, CHALLENGE]);
  expect(await answerTo({ authorization: 'Basic %%%' })).toEqual([401, CHALLENGE]);
  expect(await answerTo(PAGE)).toEqual([302, null]);
  expect(await answerTo({ 'sec-fetch-site': 'same-origin' })).toEqual([401, null]);
  expect(await answerTo({}, FILES)).toEqual([401, null]);
  const cookie = (await inWiki()).cookieFor(WIKI);
  expect(await answerTo({ cookie, ...basic('the app’s own') })).toEqual([200, null]);
});

test.each([
  ['caddy', 429],
  ['nginx', 403],
])(
  'behind %s, wrong ones from one IP address are limited, and right ones still work',
  async (proxy, limited) => {
    const limits = { appPasswordsPerClient: { max: 2 } };
    const { check, password, events, advance } = await withPassword({
      proxy,
      limits,
      trustedProxies: ['127.0.0.1'],
    });
    const status = async (sent, from = '192.0.2.1') =>
      (await check(`${WIKI}/`, { ...basic(sent), 'x-forwarded-for': from })).status;
    expect([await status(WRONG), await status(WRONG), await status(WRONG)]).toEqual([401, 401, limited]);
    expect(await events('app_password.refused')).toMatchObject([{ times: 2 }]);
    expect([await status(password), await status(WRONG, '192.0.2.2')]).toEqual([200, 401]);
    advance(15 * 60_000);
    expect(await status(WRONG)).toBe(401);
  },
);

test('for an app that requires two steps, only a two-step session makes one', async () => {
  const site = await withPassword();
  await site.change({ requiresTwoStep: true });
  await expect(makeAppPassword(site.here, site.wiki)).rejects.toThrow('Wiki needs two-step sign-in');
  await enrol(site, site.here);
  expect(await site.statusOf(await makeAppPassword(site.here, site.wiki))).toBe(200);
});

test('it outlives a sign-out, but not the revocation of its session or of one that replaced it', async () => {
  const { here, wiki, statusOf, signIn, services } = await withPassword();
  const there = await signIn();
  const other = await makeAppPassword(there, wiki);
  await there.submit('/logout');
  await here.submit('/login?again=1', { identifier: 'ann', password: PASSWORD });
  expect(await statusOf()).toBe(200);
  await services.sessions.revoke((await here.session()).session.id, COMMAND);
  expect([await statusOf(), await statusOf(other)]).toEqual([401, 200]);
});

test('taking a sign-in link over ends those that its first user made', async () => {
  const site = await withPassword();
  const [asker, scanner] = [site.visitor(), site.visitor()];
  await site.deliver();
  await asker.submit('/login/link', { email: 'ann@example.com' });
  const link = linkIn((await site.deliver())[0]);
  await scanner.submit(link);
  const later = await makeAppPassword(scanner, site.wiki);
  await scanner.submit('/logout');
  await asker.submit(link);
  expect([await site.statusOf(later), await site.statusOf()]).toEqual([401, 200]);
});

test('an account holds at most 50', async () => {
  const { here, wiki } = await withPassword();
  const { hidden } = await here.get(NEW);
  const statuses = [];
  for (let n = 1; n <= 50; n++)
    statuses.push((await here.post(NEW, { ...hidden, app: wiki.id, name: 'x' })).status);
  expect(statuses).toEqual([...Array(49).fill(200), 400]);
});

test('the console, the API and the library list and revoke them, and another account cannot', async () => {
  const site = await withPassword();
  const { ann, here, wiki, statusOf, services } = site;
  const admin = await site.administrator();
  expect((await admin.get(revokeLink(await here.get('/account/settings')))).status).toBe(404);
  await admin.submit(revokeLink(await admin.get(`/admin/accounts/${ann.id}`)));
  expect(await statusOf()).toBe(401);

  const [call, path] = [await sessionClient(admin), `/accounts/${ann.id}/app-passwords`];
  const second = await makeAppPassword(here, wiki, 'Script');
  await statusOf(second);
  const [listed] = (await call('GET', path)).body.items;
  const [app, now] = [{ id: wiki.id, name: 'Wiki' }, site.clock()];
  expect(listed).toMatchObject({ name: 'Script', app, createdAt: now });
  await services.groups.update({ name: 'staff', permissions: ['reports'] }, COMMAND);
  const { key } = await services.apiKeys.add(
    { name: 'sync', permissions: ['postern:accounts:write'] },
    COMMAND,
  );
  expect((await clientOf(site.visitor(), bearer(key))('DELETE', `${path}/${listed.id}`)).code).toBe(
    'beyond_reach',
  );
  expect((await call('DELETE', `${path}/${listed.id}`)).status).toBe(204);
  expect(await statusOf(second)).toBe(401);

  const { accounts } = hostServices(site);
  const third = await makeAppPassword(here, wiki);
  await accounts.revokeAppPassword(ann.id, (await accounts.appPasswords(ann.id))[0].id);
  expect(await statusOf(third)).toBe(401);
});

test('the commands allow, list and revoke them', { timeout: 120_000 }, async () => {
  const server = await serve({ env: QUICK });
  const browser = server.visitor();
  await browser.submit(server.setupLink, { email: 'ann@example.com', name: 'Ann', password: PASSWORD });
  const run = async (line) => (await server.command(line.split(' '))).stdout;
  await makeAppPassword(browser, JSON.parse(await run(`app add wiki --url ${WIKI} --app-passwords --json`)));
  const [, id] = /^(\S+) +wiki +Phone +[\d-]+ +never$/m.exec(await run('user app-passwords ann@example.com'));
  expect(await run(`user revoke-app-password ann@example.com ${id}`)).toContain('Revoked');
  expect((await browser.get('/account/settings')).text).not.toContain('Phone');
});
