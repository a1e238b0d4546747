import { expect, test } from 'vitest';
import { install } from '../support/installation.js';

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
