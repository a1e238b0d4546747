import { expect, test } from 'vitest';
import { onBothDatabases } from '../support/databases.js';
import { COMMAND, linkIn } from '../support/installation.js';
import { ANN, BOB, DASHBOARD, FIELDS, installParty, refusalOf } from './party.js';

test("the dashboard shows the space, its link and one's own answers", async () => {
  const { join } = await installParty({ space: { fields: FIELDS, link: '/gifts/{slug}' } });
  await join(BOB);
  const { text, links } = await (await join({ ...ANN, ideas: '<Tea>' })).get(DASHBOARD);
  expect(text).toMatch(/Date 24 December.*Gift ideas <Tea> Size M Reminders No.*Firefox on Linux/);
  expect(text).not.toContain('Bob');
  expect(links).toContain('/gifts/party');
});

test('editing changes the name and the answers, but not the address or the same person elsewhere', async () => {
  const { join, addSpace, guest } = await installParty({ space: { fields: FIELDS } });
  await addSpace('choir');
  const [browser, inChoir] = [await join(), await join(ANN, { slug: 'choir' })];
  expect((await browser.submit(`${DASHBOARD}/answers`, { name: 'Annie', size: '' })).status).toBe(400);
  await browser.submit(`${DASHBOARD}/answers`, {
    name: 'Annie',
    email: BOB.email,
    size: 'L',
    reminders: 'on',
  });
  expect(await guest()).toMatchObject({ name: 'Annie', answers: { size: 'L', reminders: true } });
  expect((await inChoir.session()).principal).toMatchObject({ name: 'Ann', space: { slug: 'choir' } });
});

test("another space's button mails its link, and a form left open cannot act on that space", async () => {
  const { join, addSpace, register, deliver } = await installParty();
  await addSpace('choir');
  await register(ANN, { slug: 'choir' });
  await deliver();
  const browser = await join();
  const leftOpen = await browser.get(`${DASHBOARD}/withdraw`);
  const { html, hidden } = await browser.get(DASHBOARD);
  await browser.post(/action="([^"]+request-access)"/.exec(html)[1], hidden);
  expect((await browser.get(DASHBOARD)).heading).toBe('Winter party');
  await browser.submit(linkIn((await deliver())[0]));
  expect(refusalOf(await browser.post(`${DASHBOARD}/withdraw`, leftOpen.hidden))).toBe('csrf_invalid');
  expect((await browser.get(DASHBOARD)).heading).toBe('choir');
});

test('a link handed over by an organiser shows no other spaces of the address', async () => {
  const { join, addSpace, services, guest, visitor } = await installParty();
  await addSpace('choir');
  await join(ANN, { slug: 'choir' });
  const [byMail, byHand] = [await join(), visitor()];
  await byHand.submit((await services.participantLinks.issueRecovery((await guest()).id, COMMAND)).url);
  expect((await byMail.get(DASHBOARD)).text).toContain('choir');
  const { status, text } = await byHand.get(DASHBOARD);
  expect([status, text]).toEqual([200, expect.not.stringContaining('choir')]);
});

test("a participant ends their own other sessions, and nobody else's", async () => {
  const { join, visitor, newLink } = await installParty();
  const [ann, bob, phone] = [await join(), await join(BOB), visitor()];
  await phone.submit(await newLink());
  const { csrfToken } = await ann.session();
  const bobs = `${DASHBOARD}/sessions/${(await bob.session()).session.id}/revoke`;
  expect((await ann.post(bobs, { csrf_token: csrfToken })).status).toBe(404);
  await ann.submit(`${DASHBOARD}/sessions/revoke`);
  const sessions = await Promise.all([ann, bob, phone].map((browser) => browser.session()));
  expect(sessions.map(Boolean)).toEqual([true, true, false]);
});

onBothDatabases('withdrawing', (database) => {
  test('ends sessions and links at once, keeps the row, and lets the address register anew', async () => {
    const site = await installParty({ database, space: { capacity: 1 } });
    await site.addSpace('choir');
    const [browser, inChoir] = [await site.join(), await site.join(ANN, { slug: 'choir' })];
    const phone = site.visitor();
    await phone.submit(await site.newLink());
    const [unused, { id }] = [await site.newLink(), await site.guest()];

    const { location } = await browser.submit(`${DASHBOARD}/withdraw`);
    expect((await browser.get(location)).text).toContain('You have withdrawn.');
    expect((await site.services.participants.get(id)).withdrawnAt).toBe(site.clock());
    expect((await (await site.join()).session()).principal.id).not.toBe(id);
    expect([await browser.session(), await phone.session()]).toEqual([null, null]);
    expect((await site.visitor().get(unused)).status).toBe(400);
    expect(await inChoir.session()).not.toBeNull();
  });

  test('leaves no session behind when it races with a sign-in', async () => {
    const { register, deliver, visitor, guest, services, rows } = await installParty({ database });
    for (let round = 0; round < 10; round += 1) {
      await register(ANN);
      const [link, browser, { id }] = [linkIn((await deliver())[0]), visitor(), await guest()];
      const { hidden } = await browser.get(link);
      const withdrawLater = async () => {
        for (let n = 0; n < round; n += 1) await guest();
        await services.participants.withdraw(id, COMMAND);
      };
      const [{ status }] = await Promise.all([browser.post(link, hidden), withdrawLater()]);
      expect([303, 400]).toContain(status);
      expect(await rows('sessions')).toEqual([]);
    }
  });
});
