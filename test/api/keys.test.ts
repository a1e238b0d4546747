import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { DAY_MS, MINUTE_MS } from '../../src/base/clock.js';
import { onBothDatabases } from '../support/databases.js';
import { COMMAND } from '../support/installation.js';
import { serve } from '../support/processes.js';
import { bearer, clientOf, sessionClient, withApi } from './client.js';

const KEY = /^postern_key_[\w-]{43}$/;

onBothDatabases('an API key', (database) => {
  test('has a prefix, is shown once, and is stored, audited and logged only as a hash or a hint', async () => {
    const { administrator, sending, db, logs, events } = await withApi({ database, logLevel: 'debug' });
    const browser = await administrator();
    const admin = await sessionClient(browser);
    const { key, ...listed } = (await admin('POST', '/keys', { name: 'Backup', permissions: ['read'] })).body;
    expect(key).toMatch(KEY);
    expect(listed).toMatchObject({ hint: key.slice(0, 16), createdBy: 'admin@example.com', expiresAt: null });
    expect((await admin('GET', '/keys')).body.items).toEqual([listed]);
    expect((await admin('POST', '/keys', { name: 'BACKUP' })).code).toBe('name_taken');
    await sending(bearer(key))('GET', '/session');

    const rows = await db.sql.selectFrom('api_keys').selectAll().execute();
    expect(rows[0].hash).toBe(createHash('sha256').update(key).digest('hex'));
    const kept = JSON.stringify([rows, logs, await events(), (await browser.get('/admin/keys')).html]);
    expect(kept).not.toContain(key.slice(16));
    expect(await events('key.created')).toMatchObject([{ subjectLabel: 'Backup' }]);
  });

  test('records its last use once a minute, and stops at its expiry or revocation', async () => {
    const { addKey, sending, services, advance, clock, events } = await withApi({ database });
    const [brief, lasting] = [await addKey([], { expiresInDays: 1 }), await addKey([])];
    const use = async ({ key }) => (await sending(bearer(key))('GET', '/session')).status;
    const lastUse = async () => (await services.apiKeys.get(brief.id)).lastUsedAt;
    const start = clock();
    expect(await lastUse()).toBeNull();
    for (const [step, recorded] of [
      [0, start],
      [MINUTE_MS - 1, start],
      [1, start + MINUTE_MS],
      [DAY_MS - MINUTE_MS - 1, start + DAY_MS - 1],
    ]) {
      advance(step);
      expect([await use(brief), await lastUse()]).toEqual([200, recorded]);
    }
    advance(1);
    expect([await use(brief), await use(lasting)]).toEqual([401, 200]);
    await services.apiKeys.revoke(lasting.name, COMMAND);
    expect(await use(lasting)).toBe(401);
    expect(await events('key.revoked')).toHaveLength(1);
  });
});

test('a key works in either header with no CSRF token, and its changes are audited under its name', async () => {
  const { addKey, sending, events } = await withApi();
  const { key, id, name } = await addKey(['postern:groups:write']);
  const ways = [{ 'x-api-key': key }, bearer(key), { authorization: `bearer  ${key}` }];
  for (const [n, headers] of ways.entries()) {
    const session = await sending(headers)('GET', '/session');
    expect(session.body).toEqual({
      principal: { kind: 'service', id, name, email: null, permissions: ['postern:groups:write'] },
      session: null,
      csrfToken: '',
    });
    expect(session.headers.getSetCookie()).toEqual([]);
    expect((await sending(headers)('POST', '/groups', { name: `g${n}` })).status).toBe(201);
  }
  expect((await events('group.created')).at(-1)).toMatchObject({ actorKind: 'service', actorLabel: name });
  expect((await sending({})('GET', `/session?key=${key}`)).status).toBe(401);
});

test('a request stands or falls by its key, whatever its cookies, and an app’s own key is not read', async () => {
  const { administrator, addKey } = await withApi();
  const browser = await administrator();
  const add = async (headers) => (await clientOf(browser, headers)('POST', '/groups', { name: 'crew' })).code;
  expect(await add({ 'x-api-key': `postern_key_${'A'.repeat(43)}` })).toBe('sign_in_required');
  expect(await add({ 'x-api-key': (await addKey([])).key })).toBe('forbidden');
  expect(await add({ 'x-api-key': 'of-another-app' })).toBe('csrf_invalid');
});

test('even a key with admin opens no page, gets no token, and cannot list, make or revoke keys', async () => {
  const { addKey, sending, visitor, services } = await withApi();
  const { key, id } = await addKey(['admin']);
  const call = sending(bearer(key));
  expect((await call('GET', '/keys')).code).toBe('forbidden');
  expect((await call('POST', '/keys', { name: 'child' })).code).toBe('forbidden');
  expect((await call('DELETE', `/keys/${id}`)).code).toBe('forbidden');
  expect((await call('POST', '/token')).status).toBe(401);
  for (const path of ['/admin', '/admin/keys/new', '/account']) {
    expect((await visitor().get(path, bearer(key))).location).toContain('/login');
  }
  const actor = { kind: 'service', id, permissions: ['admin'] };
  await expect(services.apiKeys.add({ name: 'child' }, actor)).rejects.toMatchObject({ code: 'forbidden' });
  await expect(services.apiKeys.revoke(id, actor)).rejects.toMatchObject({ code: 'forbidden' });
});

test('each permission opens its own area and no other, and one to read changes nothing', async () => {
  const { keyClient, adminRoutes } = await withApi();
  const within = {
    participants: 'spaces',
    clients: 'apps',
    'sign-ups': 'accounts',
    'account-changes': 'accounts',
  };
  const areaOf = (path, first = path.split('/')[1]) =>
    path.includes('/claims') ? 'claims' : (within[first] ?? first);
  for (const area of [
    'accounts',
    'groups',
    'claims',
    'invites',
    'spaces',
    'sessions',
    'apps',
    'ldap',
    'audit',
  ]) {
    for (const access of ['read', 'write']) {
      const call = await keyClient(`postern:${area}:${access}`);
      for (const { method, path } of adminRoutes) {
        const isOpen = areaOf(path) === area && (access === 'write' || method === 'GET');
        const { status } = await call(method, path);
        expect(![401, 403].includes(status), `${area}:${access} at ${method} ${path}`).toBe(isOpen);
      }
    }
  }
});

test('the console shows a new key once, keeps a refused form, and revokes after asking', async () => {
  const { administrator, sending, advance } = await withApi();
  const admin = await administrator();
  const refused = await admin.submit('/admin/keys/new', { name: 'Backup', expiresInDays: 'soon' });
  expect([refused.status, refused.html.includes('value="Backup"')]).toEqual([400, true]);
  const made = await admin.submit('/admin/keys/new', {
    name: 'Backup',
    permissions: 'a, b\nc',
    expiresInDays: '1',
  });
  expect(made.copyable).toMatch(KEY);
  expect(made.headers.get('cache-control')).toBe('no-store');
  const call = sending(bearer(made.copyable));
  expect((await call('GET', '/session')).body.principal.permissions).toEqual(['a', 'b', 'c']);

  await admin.submit('/admin/keys/new', { name: 'Old', expiresInDays: '1' });
  await admin.submit(
    (await admin.get('/admin/keys?q=backup')).links.find((href) => href.endsWith('/revoke')),
  );
  expect((await call('GET', '/session')).status).toBe(401);
  advance(DAY_MS);
  expect((await admin.get('/admin/keys')).text).toMatch(/Old postern_key_.*Expired/);
});

test('the commands add, list and revoke a key beside a running server', { timeout: 120_000 }, async () => {
  const { command, visitor } = await serve();
  const added = await command(['key', 'add', 'ci', '--permission', 'a', '--permission', 'b', '--json']);
  const { id, key } = JSON.parse(added.stdout);
  const session = () => clientOf(visitor(), bearer(key))('GET', '/session');
  expect((await session()).body.principal).toMatchObject({ id, permissions: ['a', 'b'] });
  expect((await command(['key', 'list'])).stdout).toMatch(/^ci +postern_key_[\w-]{4}… +a,b .* never$/m);
  expect((await command(['key', 'add', 'x', '--expires-in-days', '0'])).code).toBe(1);
  expect((await command(['key', 'revoke', 'ci'])).code).toBe(0);
  expect((await session()).status).toBe(401);
});
