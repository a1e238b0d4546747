import { expect, test } from 'vitest';
import { MINUTE_MS } from '../../src/base/clock.js';
import { COMMAND, install, linkIn, PASSWORD } from '../support/installation.js';

test('a form that outlives the recent sign-in keeps what was typed, and saves only after a new one', async () => {
  const { administrator, advance, services } = await install();
  const browser = await administrator();
  const typed = { name: 'Winter party', slug: 'winter', description: 'A long text' };
  const opened = await browser.get('/admin/spaces/new');
  advance(16 * MINUTE_MS);

  const late = await browser.post('/admin/spaces/new', { ...opened.hidden, ...typed });
  expect([late.status, late.links]).toEqual([401, expect.arrayContaining(['/login?again=1'])]);
  await browser.submit('/login?again=1', { identifier: 'admin@example.com', password: PASSWORD });
  const stale = await browser.post('/admin/spaces/new', { ...late.hidden, ...typed });
  expect(stale.status).toBe(403);
  for (const { html } of [late, stale]) expect(html).toContain('A long text');
  expect(await services.spaces.find('winter')).toBeUndefined();

  expect((await browser.post('/admin/spaces/new', { ...stale.hidden, ...typed })).status).toBe(303);
});

test('someone who is no administrator is not shown a console form by posting to it', async () => {
  const { addAccount, signIn } = await install();
  await addAccount();
  const answer = await (await signIn()).post('/admin/accounts/new', { name: 'Ann' });
  expect([answer.status, answer.heading]).toEqual([403, 'This page is out of date']);
});

test('an edit form left open does not undo a demotion unasked', async () => {
  const { administrator, addAccount, services } = await install();
  const browser = await administrator();
  const { id } = await addAccount({ groups: ['admins'] });
  const { hidden } = await browser.get(`/admin/accounts/${id}/edit`);
  await services.accounts.update(id, { groups: [] }, COMMAND);
  const fields = { name: 'Ann', email: 'ann@example.com', groups: 'admins' };
  const answer = await browser.post(`/admin/accounts/${id}/edit`, { ...hidden, ...fields });
  expect([answer.status, answer.text]).toEqual([409, expect.stringContaining('Someone changed this')]);
  expect((await services.accounts.get(id)).groups).toEqual([]);
});

test('signing someone out everywhere also withdraws their links', async () => {
  const { administrator, addAccount, services, visitor, deliver } = await install();
  const browser = await administrator();
  const { id } = await addAccount();
  const { url } = await services.accountLinks.issueRecovery(id, COMMAND);
  await services.accountLinks.send(id, 'reset', COMMAND);
  const [mail] = await deliver();
  await browser.submit(`/admin/accounts/${id}/sign-out`);
  for (const link of [url, linkIn(mail)]) expect((await visitor().get(link)).status).toBe(400);
});

test("correcting someone's address signs out whoever got in through the wrong one", async () => {
  const { addAccount, signIn, services } = await install();
  const { id } = await addAccount();
  const browser = await signIn();
  await services.accounts.update(id, { email: 'anne@example.com' }, COMMAND);
  expect(await browser.session()).toBeNull();
});
