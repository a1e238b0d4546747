import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Hono } from 'hono';
import { expect, onTestFinished, test } from 'vitest';
import { guards, mount } from '../../src/hono.js';
import { openInMemory } from '../../src/storage/open.js';
import { createTestPostern } from '../../src/testing.js';
import { temporaryFolder } from '../support/databases.js';
import { PASSWORD } from '../support/installation.js';
import { start } from '../support/processes.js';
import { createVisitor } from '../support/visitor.js';
import { embed } from './embed.js';

async function withApp(options) {
  const kit = await createTestPostern(options);
  onTestFinished(kit.close);
  const guard = guards(kit.postern);
  const app = new Hono().use(mount(kit.postern));
  app.all('/admin', guard.admin(), (c) => c.text('admin'));
  app.all('/party', guard.participantOf('party'), (c) => c.text('party'));
  const post = async (path, headers) => (await app.request(path, { method: 'POST', headers })).status;
  return { ...kit, post, visitor: () => createVisitor(app.fetch, 'http://localhost:3000/auth') };
}

test.for(['http://localhost:3000/auth', 'https://example.com/auth'])(
  'one call signs in an account or a guest, whose session is like any other, at %s',
  async (url) => {
    const { postern, signIn, post } = await withApp({ url, cookiePrefix: 'shop' });
    const [admin, ben, again] = await Promise.all([
      signIn({ email: 'ann@example.com', groups: ['admins'] }),
      signIn('ben'),
      signIn('ben'),
    ]);
    const guest = await signIn({ space: 'party', email: 'gus@example.com' });
    const statuses = (path) => Promise.all([admin, ben, guest].map(({ headers }) => post(path, headers)));
    expect([await statuses('/admin'), await statuses('/party')]).toEqual([
      [200, 403, 401],
      [401, 401, 200],
    ]);
    expect(await post('/admin', { cookie: admin.cookie })).toBe(403);

    expect(again.principal.id).toBe(ben.principal.id);
    expect((await signIn({ space: 'party', email: 'Gus@example.com' })).principal).toEqual(guest.principal);
    expect((await signIn(await postern.participants.find(guest.principal.id))).principal).toEqual(
      guest.principal,
    );
    await postern.sessions.revoke(admin.session.id);
    expect(await post('/admin', admin.headers)).toBe(401);
    await postern.accounts.disable(ben.principal.id);
    await expect(signIn('ben')).rejects.toMatchObject({ name: 'PosternError' });
    await expect(signIn()).rejects.toThrow('signIn(): who must be');
  },
);

test('an account that needs two steps is signed in with them', async () => {
  const { signIn, post } = await withApp({ twoStep: { requiredOfAdmins: true } });
  for (const _time of ['first', 'again']) {
    const { session, headers } = await signIn({ username: 'ann', groups: ['admins'] });
    expect([session.isTwoStep, await post('/admin', headers)]).toEqual([true, 200]);
  }
});

test('mail and events are there as soon as they are asked for, and passwords work', async () => {
  const { postern, mail, settle, visitor } = await withApp({ signUp: { mode: 'open' } });
  const created = [];
  postern.on('accountCreated', ({ account }) => created.push(account.email));
  await visitor().submit('/sign-up', { email: 'ann@example.com' });
  expect(await mail('ben@example.com')).toEqual([]);
  const [{ link }] = await mail('Ann@example.com');
  await visitor().submit(link, { name: 'Ann', password: PASSWORD });
  await settle();
  expect(created).toEqual(['ann@example.com']);
  expect(
    (await visitor().submit('/login', { identifier: 'ann@example.com', password: PASSWORD })).status,
  ).toBe(303);
});

test("an app's real options reach no real storage or mail, and the cookie opens no other instance", async () => {
  const [dataDir, secret] = [join(temporaryFolder(), 'data'), 'k3Vq9zLr7TbX1mNc5HdJ8wPfA2sYeG6u'];
  const { signIn, mail, postern } = await withApp({
    dataDir,
    secret,
    databaseUrl: 'postgres://127.0.0.1:1/none',
    redisUrl: 'redis://127.0.0.1:1',
    mail: { smtpUrl: 'smtp://127.0.0.1:1' },
  });
  const { headers } = await signIn('ann');
  await postern.invites.create({ email: 'ben@example.com' });
  expect([(await mail()).length, existsSync(dataDir)]).toEqual([1, false]);

  const [real, other] = [await embed({ secret }), await withApp()];
  for (const instance of [real.postern, other.postern])
    expect(await instance.authenticate(new Request('http://localhost:3000/', { headers }))).toBeNull();
  expect(Object.keys(postern)).toEqual(Object.keys(real.postern));
});

test('in memory too, a read neither waits for a transaction nor sees into it', async () => {
  const db = await openInMemory(Date.now);
  onTestFinished(db.close);
  const names = async () => (await db.sql.selectFrom('groups').select('name').execute()).length;
  await db.transaction(async (tx) => {
    await tx.sql.insertInto('groups').values({ name: 'staff', description: '' }).execute();
    expect(await names()).toBe(1);
  });
  expect(await names()).toBe(2);
});

test("the guide's test passes under Node's own runner, which then exits", async () => {
  const root = new URL('../../', import.meta.url);
  const [, code] = /```js\n(.*?)```/s.exec(readFileSync(new URL('docs/testing.md', root), 'utf8'));
  const {
    stdout,
    stderr,
    code: status,
  } = await start(process.execPath, ['--input-type=module', '-e', code], { cwd: root }).finished();
  expect([status, stdout], stderr).toEqual([0, expect.stringMatching(/pass 1\b/)]);
});

test('a test may change the principal and the session that it is handed', async () => {
  const { signIn, post } = await withApp();
  const { principal, session, headers } = await signIn('ben');
  principal.permissions.push('admin');
  session.isTwoStep = true;
  expect(await post('/admin', headers)).toBe(403);
});
