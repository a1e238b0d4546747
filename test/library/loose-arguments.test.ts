import { Hono } from 'hono';
import { expect, onTestFinished, test } from 'vitest';
import { guards, mount } from '../../src/hono.js';
import { createTestPostern } from '../../src/testing.js';

// Calls that are looser than the types. Release 0.1.0 gave these results and codes, so programs may rely on them.

async function start() {
  const warnings = [];
  const logger = { debug() {}, info() {}, error() {}, warn: (_fields, message) => warnings.push(message) };
  const instance = await createTestPostern({ logger });
  onTestFinished(instance.close);
  const space = await instance.postern.spaces.add({ slug: 'party', name: 'Party', state: 'open' });
  return { ...instance, warnings, space };
}

const codeOf = (call) => call.then(String, (error) => error.code);

test.each([undefined, null, 7])('the id %s finds nothing, and changes nothing', async (id) => {
  const { postern, signIn } = await start();
  const ann = await signIn({ username: 'ann', groups: ['7'] });
  await signIn({ space: 'party', email: 'gus@example.com' });
  await postern.invites.create({ username: 'kim' });
  const { accounts, participants, sessions, invites, groups } = postern;
  const calls = {
    account_not_found: [
      accounts.update,
      accounts.disable,
      accounts.enable,
      accounts.unlock,
      accounts.remove,
      accounts.issueLink,
    ],
    participant_not_found: [
      participants.update,
      participants.resend,
      participants.issueLink,
      participants.withdraw,
      participants.remove,
    ],
    session_not_found: [sessions.revoke],
    invite_not_found: [invites.reissue, invites.revoke],
    group_not_found: [groups.remove, (name) => groups.update({ name })],
  };
  for (const [code, methods] of Object.entries(calls))
    for (const method of methods) expect(await codeOf(method(id, {}))).toBe(code);
  expect(await participants.find(id)).toBeUndefined();
  expect(await sessions.of({ kind: 'account', id })).toEqual([]);
  expect(await sessions.of(ann.principal)).toHaveLength(1);
});

test('a missing or wrong value keeps the code of its own', async () => {
  const { spaces, keys, apps, clients } = (await start()).postern;
  const wiki = { name: 'wiki', url: 'https://wiki.example.com' };
  for (const [code, call] of [
    ['field_required', () => spaces.add({})],
    ['field_required', () => spaces.add({ slug: 'fair' })],
    ['choice_invalid', () => spaces.update('party', { state: null })],
    ['count_invalid', () => spaces.update('party', { capacity: '7' })],
    ['count_invalid', () => spaces.update('party', { registrationLimit: '' })],
    ['field_name_invalid', () => spaces.update('party', { fields: [{ label: 'Diet' }] })],
    ['choice_invalid', () => spaces.update('party', { fields: [{ name: 'diet' }] })],
    ['count_invalid', () => keys.add({ name: 'cron', expiresInDays: '7' })],
    ['field_required', () => apps.add({ url: wiki.url })],
    ['origin_invalid', () => apps.add({ name: 'wiki' })],
    ['choice_invalid', () => apps.add({ ...wiki, mode: 1 })],
    ['field_required', () => clients.add({})],
  ])
    expect(await codeOf(call()), String(call)).toBe(code);
});

test.each([true, 4, 'true', 'y'])('the flag %j switches a setting on', async (requiresTwoStep) => {
  const { groups, apps } = (await start()).postern;
  await groups.add({ name: 'staff', requiresTwoStep });
  expect((await groups.list({ search: 'staff' })).items).toMatchObject([{ requiresTwoStep: true }]);
  const app = await apps.add({ name: 'wiki', url: 'https://wiki.example.com', requiresTwoStep });
  expect(app.requiresTwoStep).toBe(true);
});

test('a set, a whole record, false and the index from map all have one meaning', async () => {
  const { postern, space } = await start();
  expect(postern.url('register', space)).toBe(postern.url('register', { slug: 'party' }));
  for (const query of [false, { page: -1 }, { pageSize: Number.MAX_SAFE_INTEGER }])
    expect((await postern.spaces.list(query)).items).toHaveLength(1);
  const wiki = { name: 'wiki', url: 'https://wiki.example.com', publicPaths: new Set(['/feed']) };
  expect((await postern.apps.add(wiki)).publicPaths).toEqual(['/feed']);
  await postern.clients.add({ name: 'forge', url: false, redirectUris: ['https://forge.example.com/back'] });
  expect(await Promise.all(['forge'].map(postern.clients.replaceSecret))).toMatchObject([
    { secret: expect.any(String) },
  ]);
  const requests = [1, 2].map(() => new Request(postern.url('login')));
  expect(await Promise.all(requests.map(postern.authenticate))).toEqual([null, null]);
  expect(await Promise.all(requests.map(postern.fetch))).toMatchObject([{ status: 200 }, { status: 200 }]);
});

test('a condition that is not text admits nobody, and keeps no app from starting', async () => {
  const { postern, signIn } = await start();
  const ann = await signIn({ username: 'ann', groups: ['admins'] });
  const gus = await signIn({ space: 'party', email: 'gus@example.com' });
  const { permission, participantOf } = guards(postern);
  const app = new Hono()
    .use(mount({ handles: () => false }))
    .get('/reports', permission(undefined), (c) => c.text('In'))
    .get('/party', participantOf(undefined), (c) => c.text('In'));
  expect((await app.request('/reports', { headers: ann.headers })).status).toBe(403);
  expect((await app.request('/party', { headers: gus.headers })).status).toBe(403);

  const guard = ({ headers }, rule) =>
    postern.guard(new Request('http://localhost:3000/', { headers }), rule, null);
  expect((await guard(gus, { kinds: ['participant'], space: ['party'] })).status).toBe(403);
  expect((await guard(ann, { kinds: ['account'], permission: ['admin'] })).status).toBe(403);
  for (const kinds of ['account', ['account', 'robot']])
    expect((await guard(ann, { kinds })).principal.username).toBe('ann');
});

test('a listener that can never be called is a warning', async () => {
  const { postern, signIn, warnings } = await start();
  const stops = [postern.on('signedin', () => {}), postern.on('signedIn', undefined)];
  await signIn('ann');
  for (const stop of stops) stop();
  expect(warnings.slice(-2)).toEqual([
    expect.stringMatching(/no such event.*signedIn/),
    'on(): the listener is missing.',
  ]);
});
