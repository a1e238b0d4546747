import { expect, test } from 'vitest';
import { HOUR_MS } from '../../src/base/clock.js';
import { install } from '../support/installation.js';

async function withMail(transport) {
  const postern = await install({ transport });
  await postern.addAccount();
  await postern.visitor().submit('/login/link', { email: 'ann@example.com' });
  await postern.deliver();
  const [{ id }] = (await postern.services.outbox.list({})).items;
  return { ...postern, page: `/admin/mail/${id}` };
}

test('with no transport an administrator opens held mail, on the record, and its link works', async () => {
  const { administrator, page, visitor, events } = await withMail(null);
  const admin = await administrator();
  expect((await visitor().get('/login/link?sent=1')).text).toContain('Ask an administrator');
  expect((await admin.get('/admin')).text).toContain('Waiting now: 1.');
  for (const path of ['/admin/mail', page]) expect((await admin.get(path)).html).not.toContain('/link/');
  const { copyable } = await admin.submit(page);
  expect(await events('mail.opened')).toMatchObject([
    { actorLabel: 'admin@example.com', subjectLabel: 'ann@example.com' },
  ]);
  expect((await visitor().submit(copyable)).status).toBe(303);
});

test('held mail cannot be opened once its link has expired', async () => {
  const { administrator, page, advance } = await withMail(null);
  advance(HOUR_MS);
  expect((await (await administrator()).submit(page)).status).toBe(404);
});

test('with a transport the console shows a failure, as text, and never the body', async () => {
  const { administrator, page } = await withMail({
    send: () => Promise.reject(new Error('<u>Relay down</u>')),
  });
  const admin = await administrator();
  expect((await admin.get('/admin')).text).toContain('Mail is not getting through');
  expect((await admin.get('/admin/mail')).text).toMatch(/Retrying.*<u>Relay down<\/u>/);
  expect((await admin.submit(page)).status).toBe(404);
});
