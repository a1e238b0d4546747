import { expect, test } from 'vitest';
import { MINUTE_MS } from '../../src/base/clock.js';
import { install } from '../support/installation.js';

function consoleRoutes({ routes }) {
  const found = routes.filter(({ path }) => path.startsWith('/admin'));
  expect(found.length).toBeGreaterThan(30);
  return found.map(({ method, path }) => ({ method, path: path.replace(/\{\w+\}/g, 'x') }));
}

test('every console route sends strangers to sign in, and refuses accounts without the permission', async () => {
  const { app, addAccount, signIn, visitor } = await install();
  await addAccount({ groups: ['admin'] });
  const member = await signIn();
  const headers = { 'x-csrf-token': (await member.session()).csrfToken };
  for (const { method, path } of consoleRoutes(app)) {
    expect((await visitor().request(path, { method })).location, path).toContain('/login?rd=');
    expect((await member.request(path, { method, headers })).heading, path).toBe('You do not have access');
  }
});

test('every change in the console needs a recent sign-in', async () => {
  const { app, administrator, advance } = await install();
  const admin = await administrator();
  const { csrfToken } = await admin.session();
  advance(15 * MINUTE_MS);
  for (const { path } of consoleRoutes(app).filter(({ method }) => method === 'POST')) {
    expect((await admin.post(path, { csrf_token: csrfToken })).location, path).toContain('again=1');
  }
});

test('what people typed stays text on every page that an administrator can reach', async () => {
  const markup = `"'><u>x</u></textarea>`;
  const { administrator, visitor, deliver, services } = await install({ transport: null });
  const admin = await administrator();
  const email = "o'&lt@example.com";
  await admin.submit('/account/name', { name: markup });
  await admin.submit('/admin/groups/new', { name: 'crew', description: markup });
  const { location } = await admin.submit('/admin/accounts/new', { name: markup, email, groups: 'crew' });
  const person = visitor({ headers: { 'user-agent': `${markup}/1.0 (${markup})` } });
  await person.submit((await admin.submit(`${location.split('?')[0]}/link`)).copyable);
  await person.submit('/forgot-password', { email });
  await deliver();

  const pages = [
    await admin.submit(`/admin/mail/${(await services.outbox.list({})).items[0].id}`),
    await admin.submit('/admin/groups/new', { name: markup, permissions: markup }),
    await admin.submit('/admin/accounts/new', { email: markup, username: markup }),
  ];
  const query = new URLSearchParams({ q: markup, group: markup, event: markup, page: 2 });
  const lists = ['accounts', 'groups', 'sessions', 'audit', 'mail'].map((list) => `/admin/${list}?${query}`);
  const found = new Set(['/admin', '/account', ...lists]);
  for (const path of found) {
    const page = await admin.get(path);
    expect(page.status, path).toBeLessThan(400);
    pages.push(page);
    for (const href of page.links) if (href.startsWith('/')) found.add(href);
  }
  for (const { html } of pages) expect(html).not.toMatch(/<u>|o'&lt@| style=|<style|<script>| on\w+="/);
  expect(pages.filter(({ html }) => html.includes('&lt;u&gt;x')).length).toBeGreaterThan(15);
});
