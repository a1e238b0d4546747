import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { sql } from 'kysely';
import { expect, inject, onTestFinished, test } from 'vitest';
import { backUp } from '../../src/upkeep/backup.js';
import { restore } from '../../src/upkeep/restore.js';
import { withApi } from '../api/client.js';
import { installToApply } from '../apply/files.js';
import { importer } from '../importing/importer.js';
import { dnOf, person, withDirectory, withSlapd } from '../ldap/directory.js';
import { embed } from '../library/embed.js';
import { NEW, withProvider } from '../providers/steps.js';
import { OPEN, signUp } from '../sign-up/steps.js';
import { emptyDatabase, onBothDatabases, temporaryFolder } from '../support/databases.js';
import { COMMAND, install, PASSWORD } from '../support/installation.js';
import { secretIn, upkeep } from '../upkeep/populated.js';

/** Reads to the end of the feed. Each call of the result gives the types of the entries since the last. */
async function reader({ services }, limit) {
  let cursor;
  async function next() {
    const types = [];
    for (let hasMore = true; hasMore; ) {
      const page = await services.accountChanges({ cursor, limit });
      types.push(...page.items.map(({ type }) => type));
      ({ cursor, hasMore } = page);
    }
    return types;
  }
  await next();
  return Object.assign(next, { cursor: () => cursor });
}

/** The guide's own code, on a database of the host's. */
function hostTable() {
  const guide = readFileSync(new URL('../../docs/following-accounts.md', import.meta.url), 'utf8');
  const code = new Function('db', 'postern', `${/```js\n(.*?)```/s.exec(guide)[1]}; return follow();`);
  const db = new Sqlite(':memory:');
  onTestFinished(() => void db.close());
  return async ({ services }) => {
    await code(db, { accounts: { changes: (query) => services.accountChanges({ ...query, limit: 2 }) } });
    return db.prepare("select name || ' ' || is_active from members order by name").pluck().all();
  };
}

const adder = (site) => (name) => site.services.accounts.add({ username: name, name }, COMMAND);

onBothDatabases('the feed of accounts', (database) => {
  test('has one entry for each change, and none for what changes nothing or is refused', async () => {
    const site = await install({ database });
    const { accounts, groups } = site.services;
    const next = await reader(site);
    const { id } = await site.addAccount({ groups: ['staff', 'ops'] });
    const update = (fields) => accounts.update(id, fields, COMMAND);
    const regroup = (fields) => groups.update({ name: 'staff', ...fields }, COMMAND);
    expect(await next()).toEqual(['created']);

    const changes = [
      () => update({ name: 'Ann', groups: ['staff'] }),
      () => update({ groups: ['staff', 'ops'] }),
      () => update({ data: { plan: 'team' } }),
      () => update({ username: 'ann' }),
      () => update({ emailVerified: false }),
      () => regroup({ permissions: ['a', 'b'] }),
      () => regroup({ permissions: ['a'] }),
      () => regroup({ spelling: 'Staff' }),
      () => groups.remove('ops', COMMAND),
    ];
    for (const change of changes) {
      await change();
      expect(await next(), String(change)).toEqual(['changed']);
    }

    await update({ name: 'Ann', groups: ['staff'], data: { plan: 'team' } });
    await regroup({ permissions: ['a'], description: 'Everyone' });
    await site.signIn();
    await expect(update({ name: 'Nobody', groups: ['no,good'] })).rejects.toThrow();
    expect(await next()).toEqual([]);

    for (const action of ['disable', 'enable', 'remove']) await accounts[action](id, COMMAND);
    expect(await next()).toEqual(['disabled', 'enabled', 'removed']);
    const { rows } = await sql`select * from account_feed`.execute(site.db.sql);
    expect(JSON.stringify(rows)).not.toMatch(/\bann\b|team/i);
  });

  test('notices a statement that knows nothing of it', async () => {
    const site = await install({ database });
    await adder(site)('ann');
    const next = await reader(site);
    await sql`update accounts set name = 'Other'`.execute(site.db.sql);
    expect(await next()).toEqual(['changed']);
    await sql`delete from accounts`.execute(site.db.sql);
    expect(await next()).toEqual(['removed']);
  });

  test('has each account of an import once, and nothing of its preview', async () => {
    const site = await importer({ database });
    const next = await reader(site, 1000);
    const file = `email,groups\n${Array.from({ length: 2600 }, (_, n) => `p${n}@example.com,staff\n`).join('')}`;
    await site.load(file, { dryRun: true });
    expect(await next()).toEqual([]);
    await site.load(file);
    expect(await next()).toEqual(Array(2600).fill('created'));
  });

  test("the guide's table follows, also after its cursor has grown too old or a backup is restored", async () => {
    const site = await install({ database, cleanup: { keepAccountChanges: 2 } });
    const { accounts } = site.services;
    const [add, follow] = [adder(site), hostTable()];
    const [ann, ben, cat] = [await add('ann'), await add('ben'), await add('cat')];
    expect(await follow(site)).toEqual(['ann 1', 'ben 1', 'cat 1']);
    const file = join(temporaryFolder(), 'backup');
    await backUp(upkeep(site.storage), file);

    await accounts.update(ann.id, { name: 'anna' }, COMMAND);
    await accounts.disable(ben.id, COMMAND);
    await accounts.remove((await add('brief')).id, COMMAND);
    expect(await follow(site)).toEqual(['anna 1', 'ben 0', 'cat 1']);

    const old = await reader(site);
    await site.services.cleanUp();
    expect(await old()).toEqual([]);
    await accounts.remove(cat.id, COMMAND);
    for (const name of ['dan', 'eve']) await add(name);
    await site.services.cleanUp();
    await expect(old()).rejects.toMatchObject({ code: 'cursor_expired' });
    expect(await follow(site)).toEqual(['anna 1', 'ben 0', 'dan 1', 'eve 1']);

    const storage = { ...(await emptyDatabase(database)), secret: secretIn(site.storage) };
    await restore(upkeep(storage), file);
    expect(await follow(await install({ database: storage }))).toEqual(['ann 1', 'ben 1', 'cat 1']);
  });

  test("listeners hear of the host's own changes at once, and of another process's soon", async () => {
    const storage = await emptyDatabase(database);
    const { postern } = await embed(storage);
    await postern.accounts.add({ username: 'earlier' });
    const heard = [];
    for (const what of ['Created', 'Changed', 'Disabled', 'Enabled', 'Removed'])
      postern.on(`account${what}`, (event) =>
        heard.push(`${what} ${event.account?.name ?? event.accountId}`),
      );

    const { id } = await postern.accounts.add({ username: 'ann', name: 'Ann' });
    await postern.accounts.update(id, { name: 'Anna' });
    for (const action of ['disable', 'enable', 'remove']) await postern.accounts[action](id);
    expect(heard.splice(0)).toEqual([
      'Created Ann',
      'Changed Anna',
      'Disabled Anna',
      'Enabled Anna',
      `Removed ${id}`,
    ]);

    await adder(await install({ database: storage, isServer: false }))('ben');
    await expect.poll(() => heard).toEqual(['Created ben']);
  });
});

test.skipIf(!inject('postgresUrl'))('a change that began first and commits last is not skipped', async () => {
  const site = await install({ database: 'postgres' });
  const { id } = await adder(site)('ann');
  const next = await reader(site);
  await site.db.transaction(async (tx) => {
    await tx.sql.updateTable('accounts').set({ name: 'Slow' }).where('id', '=', id).execute();
    await adder(site)('ben');
    expect(await next()).toEqual(['created']);
  });
  expect(await next()).toEqual(['changed']);
});

test('a cursor expires when the file is put back, even once its position is used again', async () => {
  const first = await install();
  await adder(first)('ann');
  await first.close();
  const [file, copy] = [join(first.storage.dataDir, 'postern.db'), join(temporaryFolder(), 'copy')];
  copyFileSync(file, copy);
  const second = await install({ database: first.storage });
  await adder(second)('ben');
  const cursor = (await reader(second)).cursor();
  await second.close();
  copyFileSync(copy, file);
  const third = await install({ database: first.storage });
  for (const name of ['cat', 'dan']) await adder(third)(name);
  await expect(third.services.accountChanges({ cursor })).rejects.toMatchObject({ code: 'cursor_expired' });
});

test('sign-up, approval, self-service and an invite are in the feed', async () => {
  const site = await install({ ...OPEN, ownAccount: { delete: true } });
  const next = await reader(site);
  await signUp(site);
  expect(await next()).toEqual(['created']);
  const [{ id, email }] = (await site.services.accounts.list()).items;
  await site.services.approvals.approve(id, COMMAND);
  const browser = await site.signIn(email);
  await browser.submit('/account/name', { name: 'Nia N' });
  await browser.submit('/account/delete');
  expect(await next()).toEqual(['changed', 'changed', 'removed']);

  const { link } = await site.services.invites.create({ username: 'ben' }, COMMAND);
  await site.visitor().submit(link.url, { password: PASSWORD });
  expect(await next()).toEqual(['created']);
});

test("a provider's newcomer is in the feed", async () => {
  const site = await withProvider({ provider: { createAccounts: true }, ...OPEN });
  const next = await reader(site);
  await site.arrive({ ...NEW, data: { plan: 'free' } });
  expect(await next()).toEqual(['created']);
  expect((await site.services.accounts.find(NEW.email)).data).toEqual({});
});

test("an applied file that changes a group's permissions changes its members, unless it is a dry run", async () => {
  const site = await installToApply();
  await site.addAccount({ groups: ['staff'] });
  const next = await reader(site);
  const file = { groups: [{ name: 'staff', permissions: ['reports'] }] };
  await site.run(file, { dryRun: true });
  expect(await next()).toEqual([]);
  await site.run(file);
  await site.run(file);
  expect(await next()).toEqual(['changed']);
});

withSlapd('a directory sync', () => {
  test('is in the feed', async () => {
    const site = await withDirectory([person('ann'), person('ben')]);
    const next = await reader(site);
    await site.sync();
    await site.sync();
    expect(await next()).toEqual(['created', 'created']);
    await site.directory.set(dnOf('ann'), { cn: 'Anna' });
    await site.directory.remove(dnOf('ben'));
    await site.sync({ force: true });
    expect((await next()).sort()).toEqual(['changed', 'disabled']);
  });
});

test('the API serves the feed to a key that may read accounts', async () => {
  const site = await withApi();
  const call = await site.keyClient('postern:accounts:read');
  const { cursor } = (await call('GET', '/account-changes')).body;
  const { id } = await adder(site)('ann');
  expect((await call('GET', `/account-changes?cursor=${cursor}`)).body).toMatchObject({
    items: [{ type: 'created', accountId: id, account: { name: 'ann' } }],
    hasMore: false,
  });
  expect(await call('GET', '/account-changes?cursor=1.000000000000')).toMatchObject({
    status: 410,
    code: 'cursor_expired',
  });
  expect(await call('GET', '/account-changes?cursor=x')).toMatchObject({
    status: 400,
    code: 'cursor_invalid',
  });
  expect((await (await site.keyClient('postern:groups:read'))('GET', '/account-changes')).status).toBe(403);
});
