import { expect, test } from 'vitest';
import { DAY_MS, HOUR_MS } from '../../src/base/clock.js';
import { onBothDatabases } from '../support/databases.js';
import { COMMAND, linkIn } from '../support/installation.js';
import { ANN, BOB, DASHBOARD, installParty, REQUEST_ACCESS, refusalOf } from './party.js';

test.each([
  [REQUEST_ACCESS, { state: 'closed' }],
  [REQUEST_ACCESS, { capacity: 1 }],
  ['/participant/login', {}],
])('%s with %j answers and limits known, withdrawn and unknown addresses alike', async (path, changes) => {
  const { register, guest, services, change, deliver, visitor, advance } = await installParty();
  await register(ANN);
  await register(BOB);
  await deliver();
  await services.participants.withdraw((await guest(BOB.email)).id, COMMAND);
  await change(changes);
  const browser = visitor();
  const seen = [];
  for (const email of [ANN.email, BOB.email, 'cat@example.com']) {
    const answers = [];
    for (let n = 0; n < 4; n += 1) {
      const { status, headers, text } = await browser.submit(path, { email });
      answers.push({ status, headers: [...headers], text });
    }
    seen.push(answers);
  }
  expect(seen).toEqual(Array(3).fill(seen[0]));
  expect(seen[0].map(({ status }) => status)).toEqual([303, 303, 303, 429]);
  const mails = await deliver();
  expect(mails.map(({ to }) => to)).toEqual(Array(3).fill(ANN.email));
  await browser.submit(linkIn(mails[2]));
  expect((await browser.get(DASHBOARD)).heading).toBe('Winter party');
  advance(HOUR_MS);
  expect((await visitor().submit(path, ANN)).status).toBe(303);
});

test("a space's page mails its own link, and the general page one for each space", async () => {
  const { register, addSpace, deliver, visitor } = await installParty();
  await addSpace('choir');
  await register(ANN);
  await register(ANN, { slug: 'choir' });
  await deliver();
  const spacesMailedBy = async (path) => {
    await visitor().submit(path, ANN);
    return (await deliver()).map(({ subject }) => /to (.*) \(/.exec(subject)[1]).sort();
  };
  expect(await spacesMailedBy(REQUEST_ACCESS)).toEqual(['Winter party']);
  expect(await spacesMailedBy('/participant/login')).toEqual(['Winter party', 'choir']);
});

test('a link confirms the address by its button alone, and a dead one leads to its space', async () => {
  const { register, deliver, visitor, guest, newLink, advance } = await installParty();
  await register(ANN);
  const used = linkIn((await deliver())[0]);
  expect((await visitor().get(used)).heading).toBe('Sign in to Winter party');
  expect((await guest()).confirmedAt).toBeNull();
  await visitor().submit(used);
  expect((await guest()).confirmedAt).not.toBeNull();
  const again = await visitor().get(used);
  const expired = await newLink();
  advance(HOUR_MS);
  const dead = [again, await visitor().get(expired)];
  expect(dead.map(refusalOf)).toEqual(['link_used', 'link_expired']);
  for (const { links } of dead) expect(links).toContain(REQUEST_ACCESS);
});

test.each([
  ['', 7],
  ['on', 30],
])('with remember=%j the session slides for %i days', async (remember, days) => {
  const { join, advance } = await installParty();
  const browser = await join(ANN, { remember });
  const statuses = [];
  for (const idleMs of [days * DAY_MS - 1, days * DAY_MS - 1, days * DAY_MS]) {
    advance(idleMs);
    statuses.push((await browser.get(DASHBOARD)).status);
  }
  expect(statuses).toEqual([200, 200, 303]);
});

test('a browser holds an account and a participant, and signs out of each alone', async () => {
  const { administrator, join } = await installParty();
  const browser = await join(ANN, { browser: await administrator() });
  expect((await browser.get(DASHBOARD)).status).toBe(200);
  const token = browser.cookies.get('postern_participant');
  expect((await browser.submit('/participant/logout')).location).toContain(REQUEST_ACCESS);
  browser.cookies.set('postern_participant', token);
  expect((await browser.get(DASHBOARD)).status).toBe(303);
  expect((await browser.get('/admin')).status).toBe(200);
});

onBothDatabases("a participant with an administrator's address", (database) => {
  const email = 'admin@example.com';

  test('is never that account, whichever cookie carries the token', async () => {
    const { administrator, join, visitor } = await installParty({ database });
    const [admin, guest] = [await administrator(), await join({ name: 'Guest', email })];
    const swapped = visitor();
    swapped.cookies.set('postern_session', guest.cookies.get('postern_participant'));
    swapped.cookies.set('postern_participant', admin.cookies.get('postern_session'));
    const opens = (browser) =>
      Promise.all([DASHBOARD, '/account', '/admin'].map(async (path) => (await browser.get(path)).status));
    expect(await opens(guest)).toEqual([200, 303, 303]);
    expect(await opens(admin)).toEqual([303, 200, 200]);
    expect(await opens(swapped)).toEqual([303, 303, 303]);
    expect(await swapped.session()).toBeNull();
    expect((await guest.session()).principal).toMatchObject({
      kind: 'participant',
      space: { slug: 'party' },
    });
  });

  test("has links that the account's pages neither take nor spend, and the other way round", async () => {
    const { addAccount, register, deliver, visitor } = await installParty({ database });
    await addAccount({ email, groups: ['admins'] });
    await register({ name: 'Guest', email });
    const guestLink = linkIn((await deliver())[0]);
    await visitor().submit('/login/link', { email });
    const accountLink = linkIn((await deliver())[0]);
    const browser = visitor();
    const { hidden } = await browser.get('/login');
    for (const [page, link] of [
      ['/link', guestLink],
      ['/reset-password', guestLink],
      ['/participant/auth', accountLink],
    ]) {
      const path = `${page}/${link.slice(-43)}`;
      const answers = [await browser.get(path), await browser.post(path, hidden)];
      expect(answers.map(refusalOf)).toEqual(['link_unknown', 'link_unknown']);
    }
    expect(await browser.session()).toBeNull();
    for (const link of [guestLink, accountLink]) expect((await visitor().submit(link)).status).toBe(303);
  });
});
