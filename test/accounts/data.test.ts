import { expect, test } from 'vitest';
import { sessionClient, withApi } from '../api/client.js';
import { importer } from '../importing/importer.js';
import { withClient } from '../oidc/relying-party.js';
import { ask, OPEN } from '../sign-up/steps.js';
import { onBothDatabases } from '../support/databases.js';
import { COMMAND, install, linkIn, PASSWORD } from '../support/installation.js';
import { postern, storageVariables } from '../support/processes.js';

const data = { plan: '<b>gilded</b>', seats: 5, tags: ['å\0', null] };

onBothDatabases("an account's data", (database) => {
  test('is kept, replaced whole and emptied, and the audit log has only its keys', async () => {
    const site = await install({ database });
    const { id, ...added } = await site.addAccount({ data });
    const update = async (fields) => (await site.services.accounts.update(id, fields, COMMAND)).data;
    expect(added.data).toEqual(data);
    expect(await update({ name: 'Ann' })).toEqual(data);
    expect(await update({ data: { seats: 5, plan: 'plain' } })).toEqual({ seats: 5, plan: 'plain' });
    expect((await site.events('account.updated')).at(-1).detail).toEqual({ data: '"plan", "tags"' });
    expect(await update({ data: null })).toEqual({});
    expect(JSON.stringify(await site.events())).not.toMatch(/gilded|plain/);
  });
});

test('data that is too large or not plain JSON is refused, and nothing changes', async () => {
  const site = await install();
  const { id } = await site.addAccount({ data });
  const circle = {};
  circle.self = circle;
  const update = (given) => site.services.accounts.update(id, { name: 'New', data: given }, COMMAND);
  const unsound = [
    [],
    'text',
    5,
    circle,
    { at: new Date() },
    { n: Number.NaN },
    { n: 1n },
    JSON.parse('{"__proto__":1}'),
  ];
  for (const given of unsound)
    await expect(update(given)).rejects.toMatchObject({ code: 'data_invalid', field: 'data' });
  await expect(update({ a: 'é'.repeat(2045) })).rejects.toMatchObject({ code: 'data_too_large' });
  expect(await site.services.accounts.get(id)).toMatchObject({ name: '', data });
  expect((await update({ a: 'é'.repeat(2044) })).name).toBe('New');
});

test('its owner and administrators see it, and no session, token or client does', async () => {
  const site = await withClient({ ownAccount: { download: true } });
  const { id } = await site.services.accounts.find('ann@example.com');
  await site.services.accounts.update(id, { data }, COMMAND);
  const browser = await site.signIn();
  const { token } = (await (await sessionClient(browser))('POST', '/token')).body;
  const tokens = await site.forge.signIn(browser, { scope: 'openid profile email groups' });
  const shown = [await browser.session(), atob(token.split('.')[1].replace(/[-_]/g, 'A')), tokens];
  expect(JSON.stringify(shown)).not.toContain('gilded');

  expect((await site.services.ownAccount.dataOf(id, COMMAND)).account.data).toEqual(data);
  const { html } = await (await site.administrator()).get(`/admin/accounts/${id}`);
  expect(html).toContain('&lt;b&gt;gilded');
});

test('people cannot write their own, at sign-up or later', async () => {
  const site = await install(OPEN);
  const browser = site.visitor();
  const forged = { name: 'Nia', data: '{"plan":"gilded"}' };
  await browser.submit(linkIn(await ask(site)), { password: PASSWORD, ...forged });
  await browser.submit('/account/name', forged);
  const { id } = (await browser.session()).principal;
  expect((await (await sessionClient(browser))('PATCH', `/accounts/${id}`, { data })).status).toBe(403);
  const own = site.services.accounts.update(id, { data }, { kind: 'account', id });
  await expect(own).rejects.toMatchObject({ code: 'forbidden' });
  expect((await site.services.accounts.get(id)).data).toEqual({});
});

test('the API and the commands read and write it', async () => {
  const site = await withApi();
  const call = await site.keyClient('postern:accounts:write');
  const { id, ...added } = (await call('POST', '/accounts', { username: 'ann', data })).body;
  expect(added.data).toEqual(data);
  expect((await call('PATCH', `/accounts/${id}`, { data: [] })).code).toBe('data_invalid');
  expect((await call('PATCH', `/accounts/${id}`, { data: null })).body.data).toEqual({});

  const run = (...args) => postern(['user', ...args, '--json'], { env: storageVariables(site.storage) });
  expect(JSON.parse((await run('add', 'ben@example.com', '--data', '{"a":1}')).stdout).data).toEqual({
    a: 1,
  });
  expect(JSON.parse((await run('edit', 'ann', '--data', '{"b":2}')).stdout).data).toEqual({ b: 2 });
  expect(await run('edit', 'ann', '--data', '{b:2}')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('as a JSON object'),
  });
});

test('an export carries it, and an import neither replaces it nor brings it back', async () => {
  const source = await install();
  await source.addAccount({ data });
  let file = '';
  for await (const piece of source.services.exportAll(COMMAND)) file += piece;
  const dataIn = async (site) => (await site.services.accounts.find('ann@example.com')).data;

  const empty = await importer();
  await empty.load(file);
  expect(await dataIn(empty)).toEqual(data);

  const site = await importer();
  const { id } = await site.addAccount();
  await site.load(file);
  expect(await dataIn(site)).toEqual({});
  await site.load(file, { update: true });
  expect(await dataIn(site)).toEqual(data);
  for (const since of [{ plan: 'plain' }, {}]) {
    await site.services.accounts.update(id, { data: since }, COMMAND);
    await site.load(file, { update: true });
    expect(await dataIn(site)).toEqual(since);
  }
});
