import { expect, test } from 'vitest';
import { MINUTE_MS } from '../../src/base/clock.js';
import { embed } from '../library/embed.js';
import { onBothDatabases } from '../support/databases.js';
import { COMMAND, install } from '../support/installation.js';
import { postern, QUICK, storageVariables } from '../support/processes.js';
import { basic, CALLBACK, DEAD, LIVE, OFFLINE, withClient } from './relying-party.js';

/** It has every mark that form-encoding changes. */
const SECRET = 'q7+Zr/9x%41 Lm:Vt&2w==';
const NEXT_SECRET = 'hT4mW8zKq2Lx9bVn6RcY';
const CHOSEN = { id: 'Forge.web', secret: SECRET };
const OWN_TOKEN = { grant_type: 'client_credentials' };

/** The token endpoint's status for these credentials. */
async function statusFor(browser, client_id, client_secret) {
  return (await browser.post('/oidc/token', { ...OWN_TOKEN, client_id, client_secret })).status;
}

onBothDatabases('a chosen client ID', (database) => {
  test('is exact in the protocol, and in any case in commands', async () => {
    const { forge, signIn, services, visitor } = await withClient({ database, client: CHOSEN });
    const tokens = await forge.signIn(await signIn());
    expect([tokens.claims.aud, await forge.works(tokens)]).toEqual(['Forge.web', LIVE]);
    expect(await statusFor(visitor(), 'forge.web', SECRET)).toBe(401);
    expect((await services.clientApps.get('FORGE.WEB')).id).toBe('Forge.web');
  });

  test('has to be free, and safe in a path', async () => {
    const { addClient, ann, services } = await withClient({ database, client: CHOSEN });
    for (const [code, ids] of Object.entries({
      client_id_invalid: ['', '..', 'a b', 'a/b', 'a:b', 'é', 'a\n', 'a\0', 'a'.repeat(101)],
      client_id_taken: ['Forge.web', 'FORGE.web', 'forge', 'new', 'Clients', '__proto__', 'toString', ann.id],
    })) {
      for (const id of ids) {
        await expect(addClient({ name: 'Wiki', id }), id).rejects.toMatchObject({ code, field: 'id' });
      }
    }
    await expect(addClient({ name: 'forge.web' })).rejects.toMatchObject({ code: 'name_taken' });
    const both = await Promise.allSettled(['A', 'B'].map((name) => addClient({ name, id: 'same' })));
    expect(both.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
    await addClient({ name: 'Wiki', id: 'wiki' });
    expect((await services.apps.list()).items).toHaveLength(3);
  });

  test('brings back no token or consent of a removed client that had it', async () => {
    const { forge, signIn, services, addClient } = await withClient({ database, client: CHOSEN });
    const browser = await signIn();
    const tokens = await forge.signIn(browser, OFFLINE);
    const own = (await forge.call('token', OWN_TOKEN)).json();
    await services.apps.remove('Forge', COMMAND);
    const again = await addClient({ ...CHOSEN, asksConsent: true });
    expect(await again.works(tokens)).toEqual(DEAD);
    expect((await again.introspect(own.access_token)).active).toBe(false);
    expect(await again.authorize(browser, { prompt: 'none' })).toMatchObject({ error: 'consent_required' });
  });
});

test('a chosen secret is hashed as a password, and works by Basic whether encoded or not', async () => {
  const { visitor, db, events, logs } = await withClient({ client: CHOSEN });
  const statusByBasic = async (secret, form) =>
    (await visitor().post('/oidc/token', { ...OWN_TOKEN, ...form }, basic(CHOSEN.id, secret))).status;
  for (const sent of [SECRET, encodeURIComponent(SECRET), encodeURIComponent(SECRET).replace('%20', '+')]) {
    expect([await statusByBasic(sent), await statusByBasic(sent, { client_secret: SECRET })]).toEqual([
      200, 200,
    ]);
  }
  expect(await statusByBasic(`${SECRET}x`)).toBe(401);
  const rows = await db.sql.selectFrom('apps').selectAll().execute();
  expect(rows[0].secret_hash).toMatch(/^\$argon2id\$/);
  expect(JSON.stringify([rows, await events(), logs])).not.toContain(SECRET);
});

test('a secret that is short, unprintable or guessable is refused, as is one for a public client', async () => {
  const { addClient, services } = await withClient({ passwords: { minStrength: 3 } });
  for (const [fields, code] of [
    ...['', 'hT4mW8zKq2Lx9bV', ` ${SECRET}`, `${SECRET}\nx`, `${SECRET}é`, SECRET.repeat(12)].map(
      (secret) => [{ secret }, 'client_secret_invalid'],
    ),
    [{ secret: 'passwordpassword' }, 'client_secret_weak'],
    [{ id: NEXT_SECRET, secret: NEXT_SECRET }, 'client_secret_weak'],
    [{ secret: SECRET, isPublic: true }, 'client_public'],
  ]) {
    await expect(addClient({ name: 'Wiki', ...fields })).rejects.toMatchObject({ code, field: 'secret' });
  }
  expect((await services.apps.list()).items).toHaveLength(1);
});

test('guesses at a chosen secret stop at the limit, for that IP address and client alone', async () => {
  const { visitor, addClient, advance } = await withClient({
    client: CHOSEN,
    limits: { secretsPerClient: { max: 3 } },
  });
  await addClient({ name: 'Wiki', id: 'wiki', secret: NEXT_SECRET });
  const [app, guesser] = [visitor(), visitor()];
  const burst = await Promise.all(Array.from({ length: 8 }, () => statusFor(app, CHOSEN.id, SECRET)));
  expect(burst).toEqual(Array(8).fill(200));

  for (const guess of ['a', 'b', 'c']) expect(await statusFor(guesser, CHOSEN.id, guess)).toBe(401);
  expect(await statusFor(guesser, CHOSEN.id, SECRET)).toBe(429);
  expect(await statusFor(guesser, 'wiki', NEXT_SECRET)).toBe(200);
  expect(await statusFor(app, CHOSEN.id, SECRET)).toBe(200);
  advance(16 * MINUTE_MS);
  expect(await statusFor(guesser, CHOSEN.id, SECRET)).toBe(200);
});

test('setting the secret that a client has changes nothing, and another ends the old one at once', async () => {
  const { forge, services, events, visitor } = await withClient({ client: CHOSEN });
  const { hasSecret, replaceSecret } = services.clientApps;
  const { access_token } = (await forge.call('token', OWN_TOKEN)).json();
  expect([await hasSecret(CHOSEN.id, SECRET), await hasSecret(CHOSEN.id, NEXT_SECRET)]).toEqual([
    true,
    false,
  ]);

  await replaceSecret('Forge', COMMAND, SECRET);
  expect(await events('client.secret_replaced')).toEqual([]);
  expect((await forge.introspect(access_token)).active).toBe(true);

  await replaceSecret('Forge', COMMAND, NEXT_SECRET);
  expect(await events('client.secret_replaced')).toHaveLength(1);
  expect(await statusFor(visitor(), CHOSEN.id, SECRET)).toBe(401);
  expect(await statusFor(visitor(), CHOSEN.id, NEXT_SECRET)).toBe(200);
});

test('the commands read a secret from standard input, and do not print it', async () => {
  const { storage, visitor } = await install();
  const env = { ...storageVariables(storage), ...QUICK };
  const run = (input, ...args) => postern(['client', ...args, '--secret-stdin'], { env, input });
  const add = ['add', 'Forge', '--redirect-uri', CALLBACK, '--id', CHOSEN.id];
  expect(await run('\n', ...add)).toMatchObject({ code: 1, stderr: expect.stringContaining('16 to 256') });

  const { stdout } = await run(`\uFEFF${SECRET}\r\n`, ...add);
  expect([stdout.includes(CHOSEN.id), stdout.includes(SECRET)]).toEqual([true, false]);
  expect(await statusFor(visitor(), CHOSEN.id, SECRET)).toBe(200);
  for (const args of [
    ['secret', 'forge'],
    ['add', 'Wiki', '--redirect-uri', CALLBACK, '--id', 'wiki'],
  ]) {
    const { stdout: json } = await run(NEXT_SECRET, ...args, '--json');
    expect(JSON.parse(json)).toHaveProperty('client_id');
    expect(json).not.toContain(NEXT_SECRET);
  }
  expect(await statusFor(visitor(), CHOSEN.id, NEXT_SECRET)).toBe(200);
});

test('the console takes an ID and a secret, and never sends the secret back', async () => {
  const site = await install();
  const admin = await site.administrator();
  const fields = {
    name: 'Forge',
    redirectUris: CALLBACK,
    anyAccount: 'on',
    id: 'forge',
    secret: NEXT_SECRET,
  };
  const refused = await admin.submit('/admin/apps/clients/new', { ...fields, id: 'a b' });
  expect([refused.status, refused.html.includes('value="a b"')]).toEqual([400, true]);
  const { location } = await admin.submit('/admin/apps/clients/new', fields);
  expect(refused.html + (await admin.get(location)).html).not.toContain(NEXT_SECRET);
  expect(await statusFor(site.visitor(), 'forge', NEXT_SECRET)).toBe(200);

  const replace = (secret) => admin.submit('/admin/apps/clients/forge/secret', { secret });
  expect(await replace('short')).toMatchObject({ status: 400, text: expect.stringContaining('16 to 256') });
  expect((await replace(SECRET)).status).toBe(303);
  expect(await statusFor(site.visitor(), 'forge', SECRET)).toBe(200);
});

test('a client’s page shows every URL of the discovery document', async () => {
  const site = await withClient({
    url: 'https://id.example/auth',
    paths: { openId: '/sso' },
    client: { ...CHOSEN, allowDeviceGrant: true },
  });
  const admin = await site.administrator();
  const { html } = await admin.get(`/admin/apps/${CHOSEN.id}`);
  const discovery = Object.values((await admin.get('/.well-known/openid-configuration')).json());
  const urls = discovery.filter((value) => /^https:/.test(value));
  expect(urls).toContain('https://id.example/auth/sso/token');
  for (const url of urls) expect(html).toContain(`value="${url}"`);
});

test('the JSON API takes an ID and a secret', async () => {
  const site = await install();
  const admin = await site.administrator();
  const headers = { 'x-csrf-token': (await admin.session()).csrfToken, 'content-type': 'application/json' };
  const post = (path, body) => admin.request(path, { method: 'POST', headers, body: JSON.stringify(body) });
  const fields = { name: 'Forge', redirectUris: [CALLBACK], ...CHOSEN };
  expect((await post('/api/clients', fields)).json()).toMatchObject(CHOSEN);
  const taken = await post('/api/clients', { ...fields, name: 'Wiki' });
  expect([taken.status, taken.json().code]).toEqual([400, 'client_id_taken']);

  const path = `/api/clients/${CHOSEN.id}/secret`;
  await post(path, { secret: NEXT_SECRET });
  const asForm = await admin.post(path, { secret: SECRET }, { 'x-csrf-token': headers['x-csrf-token'] });
  expect(asForm.json().code).toBe('json_required');
  expect(await statusFor(site.visitor(), CHOSEN.id, NEXT_SECRET)).toBe(200);
  expect((await post(path)).json().secret).toMatch(/^[\w-]{43}$/);
});

test('the library takes an ID and a secret', async () => {
  const { clients, fetch } = (await embed()).postern;
  expect(await clients.add({ name: 'Forge', redirectUris: [CALLBACK], ...CHOSEN })).toMatchObject(CHOSEN);
  await clients.replaceSecret('Forge', NEXT_SECRET);
  const request = {
    method: 'POST',
    body: new URLSearchParams(OWN_TOKEN),
    headers: basic(CHOSEN.id, NEXT_SECRET),
  };
  expect((await fetch(new Request('http://localhost:3000/auth/oidc/token', request))).status).toBe(200);
});
