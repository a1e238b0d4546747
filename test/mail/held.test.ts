import { expect, test } from 'vitest';
import { HOUR_MS } from '../../src/base/clock.js';
import { ANN, DASHBOARD, installParty } from '../spaces/party.js';
import { COMMAND, install, PASSWORD } from '../support/installation.js';
import { installWithAnn } from './sending.js';

async function withHeldMail() {
  const postern = await installWithAnn({ transport: null });
  await postern.visitor().submit('/login/link', { email: 'ann@example.com' });
  await postern.deliver();
  return { ...postern, path: `/admin/mail/${(await postern.entry()).id}` };
}

test('an administrator opens a held mail and passes its link on, and that is audited', async () => {
  const { administrator, path, visitor, events, logs } = await withHeldMail();
  const admin = await administrator();
  const before = [await admin.get('/admin/mail'), await admin.get(path)];
  expect(before[0].text).toMatch(/ann@example.com.*Held/);
  expect(await events('mail.opened')).toEqual([]);

  const { copyable: link } = await admin.submit(path);
  const ann = visitor();
  await ann.submit(link);
  expect((await ann.session()).principal.email).toBe('ann@example.com');
  const opened = await events('mail.opened');
  expect(opened).toHaveLength(1);
  expect(JSON.stringify(opened)).toMatch(/admin@example.com.*ann@example.com/);
  expect(JSON.stringify([before, logs, await events()])).not.toContain(link.slice(-43));
});

test('a visitor, a plain account and an administrator who signed in long ago cannot open it', async () => {
  const { administrator, signIn, visitor, path, events, advance } = await withHeldMail();
  const stale = await administrator();
  advance(HOUR_MS / 2);
  const open = async (browser) => {
    const csrf_token =
      (await browser.session())?.csrfToken ?? (await browser.get('/login')).hidden.csrf_token;
    const { status, location } = await browser.post(path, { csrf_token });
    return location ? new URL(location).pathname : status;
  };
  expect([await open(visitor()), await open(await signIn()), await open(stale)]).toEqual([
    '/login',
    403,
    '/login',
  ]);
  expect(await events('mail.opened')).toEqual([]);
});

test('it cannot be opened once its link has expired', async () => {
  const { administrator, path, advance } = await withHeldMail();
  advance(HOUR_MS);
  expect((await (await administrator()).submit(path)).text).toContain('cannot be opened');
});

test('it is sent once a transport is set', async () => {
  const { storage, close } = await withHeldMail();
  await close();
  expect(await (await install({ database: storage })).deliver()).toMatchObject([{ to: 'ann@example.com' }]);
});

test('a held mail whose link has been used is no longer held, and is not sent later', async () => {
  const { administrator, path, visitor, services, storage } = await withHeldMail();
  const admin = await administrator();
  await visitor().submit((await admin.submit(path)).copyable);
  const invite = await admin.submit('/admin/invites/new', { username: 'bob', email: 'bob@example.com' });
  await visitor().submit(invite.copyable, { password: PASSWORD });

  expect((await services.outbox.list()).items).toMatchObject([{ status: 'used' }, { status: 'used' }]);
  expect(await services.outbox.summarise()).toMatchObject({ waiting: 0 });
  expect((await admin.submit(path)).status).toBe(404);
  expect(await (await install({ database: storage })).deliver()).toEqual([]);
});

test('a guest who is signed in before their welcome has left still gets it', async () => {
  const site = await installParty();
  const { spaces, registrations, participantLinks } = site.services;
  const guest = await registrations.add(await spaces.get('party'), ANN, COMMAND);
  const browser = site.visitor();
  await browser.submit((await participantLinks.issueRecovery(guest.id, COMMAND)).url);
  expect((await browser.get(DASHBOARD)).status).toBe(200);
  expect((await site.deliver()).map(({ subject }) => subject)).toEqual([expect.stringContaining('Welcome')]);
});
