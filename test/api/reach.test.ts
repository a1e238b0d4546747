import { expect, test } from 'vitest';
import { onBothDatabases } from '../support/databases.js';
import { COMMAND, PASSWORD } from '../support/installation.js';
import { enrol } from '../support/totp.js';
import { withApi } from './client.js';

const WRITES = ['accounts', 'groups', 'invites'].map((area) => `postern:${area}:write`);

/** Every road by which a key could come by the permission of `group`, or act on an account that has it. */
async function roadsTo(site, group, permission) {
  const { services, addAccount, signIn } = site;
  const holder = await addAccount({ email: `${group}@example.com`, groups: [group] });
  await enrol(site, await signIn(holder.email));
  const plain = await addAccount({ email: `plain-${group}@example.com` });
  const { invite } = await services.invites.create({ username: `held-${group}`, groups: [group] }, COMMAND);
  await services.groups.add({ name: `empty-${group}` }, COMMAND);
  const one = `/accounts/${holder.id}`;
  return [
    ['POST', '/accounts', { username: `new-${group}`, password: PASSWORD, groups: [group] }],
    ['POST', '/accounts', { username: `loud-${group}`, groups: [` ${group.toUpperCase()} `] }],
    ['PATCH', `/accounts/${plain.id}`, { groups: [group] }],
    ['POST', '/groups', { name: `twin-${group}`, permissions: [permission] }],
    ['PATCH', `/groups/empty-${group}`, { permissions: [permission] }],
    ['PATCH', `/groups/${group}`, { requiresTwoStep: false }],
    [
      'POST',
      '/invites',
      { username: `guest-${group}`, email: `g-${group}@example.com`, groups: [group.toUpperCase()] },
    ],
    ['POST', `/invites/${invite.id}/reissue`],
    ...['link', 'reset-two-step', 'unlock', 'disable', 'enable'].map((action) => [
      'POST',
      `${one}/${action}`,
    ]),
    ['PATCH', one, { email: `taken-${group}@example.com` }],
    ['PATCH', one, { username: `taken-${group}` }],
    ['PATCH', one, { groups: [] }],
    ['DELETE', one],
    ['DELETE', `/groups/${group}`],
  ];
}

onBothDatabases('a key’s reach', (database) => {
  test.each([
    ['every write permission', WRITES],
    ['admin', ['admin']],
  ])('with %s, it neither grants nor takes over a permission that it lacks', async (_name, held) => {
    const site = await withApi({ database });
    await site.services.groups.add({ name: 'finance', permissions: ['pay'] }, COMMAND);
    const roads = await roadsTo(site, 'finance', 'pay');
    roads.push(...(await roadsTo(site, 'admins', 'admin')).slice(0, -1));
    const call = await site.keyClient(...held);
    const state = () =>
      Promise.all([
        site.events(),
        ...['accounts', 'groups', 'invites'].map((name) => site.services[name].list()),
      ]);
    await site.deliver();
    const before = await state();
    for (const road of roads) {
      expect(await call(...road), JSON.stringify(road)).toMatchObject({ status: 403, code: 'beyond_reach' });
    }
    expect(await state()).toEqual(before);
    expect(await site.deliver()).toEqual([]);
  });

  test('with the permission itself, every one of those roads is open', async () => {
    const site = await withApi({ database });
    await site.services.groups.add({ name: 'finance', permissions: ['pay'] }, COMMAND);
    const call = await site.keyClient(...WRITES, 'pay');
    for (const road of await roadsTo(site, 'finance', 'pay')) {
      expect((await call(...road)).status, JSON.stringify(road)).toBeLessThan(300);
    }
  });
});

test('a key may sign out an account beyond its reach and have its owner mailed a link, which grant nothing', async () => {
  const { administrator, keyClient, deliver } = await withApi();
  const admin = await administrator();
  const call = await keyClient('postern:accounts:write');
  const { principal } = await admin.session();
  expect((await call('POST', `/accounts/${principal.id}/sign-out`)).status).toBe(204);
  expect(await admin.session()).toBeNull();
  expect(await call('POST', `/accounts/${principal.id}/send-link`)).toMatchObject({
    status: 204,
    body: undefined,
  });
  expect(await deliver()).toMatchObject([{ to: 'admin@example.com' }]);
});
