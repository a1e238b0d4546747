import { Hono } from 'hono';
import { expect, test } from 'vitest';
import { guards } from '../../src/hono.js';
import { cookieOf, embed } from '../library/embed.js';
import { bearer } from './client.js';

/** `statuses` posts to a route behind each guard. */
async function withHost() {
  const site = await embed();
  const guard = guards(site.postern);
  const routes = {
    signedIn: guard.signedIn(),
    account: guard.account(),
    admin: guard.admin(),
    reports: guard.permission('reports'),
    party: guard.participantOf('party'),
  };
  const app = new Hono();
  for (const [name, check] of Object.entries(routes)) app.post(`/${name}`, check, (c) => c.text('ok'));
  const post = (name, headers) =>
    app.request(`http://localhost:3000/${name}`, {
      method: 'POST',
      headers: { accept: 'text/html', ...headers },
    });
  const statuses = (headers) =>
    Promise.all(Object.keys(routes).map(async (name) => (await post(name, headers)).status));
  async function tokenOf(person) {
    const browser = await site.signIn(person);
    const { csrfToken, session } = (await browser.get('/auth/api/session')).json();
    const { token } = (await browser.post('/auth/api/token', { csrf_token: csrfToken })).json();
    return { token, session, browser };
  }
  return { ...site, statuses, tokenOf };
}

test('only permission() admits a key, by the exact permission and with no CSRF token', async () => {
  const { postern, statuses } = await withHost();
  const reporter = await postern.keys.add({ name: 'reporter', permissions: ['reports'] });
  const root = await postern.keys.add({ name: 'root', permissions: ['admin'] });
  expect(await statuses({ 'x-api-key': reporter.key })).toEqual([403, 403, 403, 200, 403]);
  expect(await statuses(bearer(root.key))).toEqual([403, 403, 403, 403, 403]);
  const request = new Request('http://localhost:3000/', { headers: bearer(reporter.key) });
  expect(await postern.authenticate(request)).toMatchObject({
    principal: { id: reporter.id },
    session: null,
  });
  expect(await postern.authenticate(request, { kind: 'account' })).toBeNull();
  await postern.keys.revoke('reporter');
  expect(await statuses(bearer(reporter.key))).toEqual([401, 401, 401, 401, 401]);
});

test('guards take a token for its person as they are now, until the session ends', async () => {
  const { postern, statuses, tokenOf, addGuest, signIn } = await withHost();
  expect(await statuses(bearer((await tokenOf(await addGuest('party'))).token))).toEqual([
    200, 403, 403, 403, 200,
  ]);

  await postern.groups.add({ name: 'staff', permissions: ['reports'] });
  const ann = await postern.accounts.add({ email: 'ann@example.com', groups: ['staff'] });
  const { token, session } = await tokenOf(ann);
  expect(await statuses(bearer(token))).toEqual([200, 200, 403, 200, 403]);
  await postern.accounts.update(ann.id, { groups: ['admins'] });
  expect(await statuses(bearer(token))).toEqual([200, 200, 200, 403, 403]);
  await postern.sessions.revoke(session.id);
  const cookie = cookieOf(await signIn(ann));
  expect(await statuses({ ...bearer(token), cookie })).toEqual([401, 401, 401, 401, 401]);
});
