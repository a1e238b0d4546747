import { expect, test } from 'vitest';
import { onBothDatabases } from '../support/databases.js';
import { COMMAND } from '../support/installation.js';
import { ANN, BOB, DASHBOARD, FIELDS, installParty, REGISTER } from './party.js';

const PARTY = '/admin/spaces/party';

test('an organiser adds a draft, opens, edits and closes it, and each change is audited', async () => {
  const { administrator, visitor, services, events, config } = await installParty();
  const admin = await administrator();
  const form = { name: 'Choir', slug: 'Choir', capacity: '8', details: 'Time: 19:30\r\n\r\nRoom: 4' };
  const { copyable, html } = await admin.get((await admin.submit('/admin/spaces/new', form)).location);
  expect(copyable).toBe(new URL('/spaces/choir/register', config.url).href);
  expect(html).toContain('class="qr-code"');
  expect((await visitor().get(copyable)).status).toBe(400);
  await admin.submit('/admin/spaces/choir/open');
  expect((await visitor().get(copyable)).text).toMatch(/Time 19:30 Room 4.*Email address/);
  await admin.submit('/admin/spaces/choir/edit', { ...form, slug: 'other', capacity: '', isPrivate: 'on' });
  await admin.submit('/admin/spaces/choir/close');
  expect(await services.spaces.get('choir')).toMatchObject({
    state: 'closed',
    capacity: null,
    isPrivate: true,
  });
  const changed = (await events('space.updated')).map(({ detail }) => detail.changed);
  expect(changed).toEqual(['state', 'capacity, isPrivate', 'state']);
});

test('a bad setting or field is refused beside its input', async () => {
  const { administrator, services, space } = await installParty({ space: { fields: FIELDS } });
  const admin = await administrator();
  const refusedIn = async (path, fields) => {
    const { status, html } = await admin.submit(path, fields);
    return [status, /id="field-(\w+)-error"/.exec(html)?.[1]];
  };
  for (const [field, values] of Object.entries({
    slug: ['party', 'new', 'a/b', '', space.id],
    name: [''],
    state: ['gone'],
    capacity: ['0', '1.5', 'ten', '99999999999'],
    registrationLimit: ['-1'],
    details: ['no colon'],
    link: ['javascript:void(0)', '//example.com'],
  })) {
    for (const value of values) {
      const form = { name: 'Choir', slug: 'choir', [field]: value };
      expect(await refusedIn('/admin/spaces/new', form), value).toEqual([400, field]);
    }
  }
  for (const [field, values] of Object.entries({
    name: ['email', 'csrf_token', 'ideas', '__proto__'],
    label: [''],
    type: ['file'],
    default: ['perhaps'],
  })) {
    for (const value of values) {
      const form = { name: 'vegan', label: 'Vegan', type: 'checkbox', [field]: value };
      expect(await refusedIn(`${PARTY}/fields/new`, form), value).toEqual([400, field]);
    }
  }
  expect((await services.spaces.list()).items).toEqual([space]);
});

test('a field can be added, edited and removed, and its answers come back with its key', async () => {
  const { administrator, join, visitor } = await installParty();
  const admin = await administrator();
  const field = { name: 'diet', label: 'Diet', type: 'text' };
  await admin.submit(`${PARTY}/fields/new`, field);
  const ann = await join({ ...ANN, diet: 'Vegan' });
  await admin.submit(`${PARTY}/fields/diet/edit`, { ...field, label: 'Food', required: 'on' });
  expect((await visitor().submit(REGISTER, BOB)).text).toContain('Food Fill this in.');
  await admin.submit(`${PARTY}/fields/diet/remove`);
  await ann.submit(`${DASHBOARD}/answers`, ANN);
  expect((await ann.get(DASHBOARD)).text).not.toContain('Vegan');
  await admin.submit(`${PARTY}/fields/new`, field);
  expect((await ann.get(DASHBOARD)).text).toContain('Diet Vegan');
});

test('an organiser resends the welcome, and hands over a link that works once and confirms nothing', async () => {
  const { administrator, register, deliver, guest, visitor } = await installParty();
  const admin = await administrator();
  await register(ANN);
  await deliver();
  const page = `${PARTY}/participants/${(await guest()).id}`;
  await admin.submit(`${page}/resend`);
  expect(await deliver()).toMatchObject([{ to: ANN.email, subject: expect.stringContaining('Welcome') }]);
  const { copyable, html } = await admin.submit(`${page}/link`);
  expect(html).toContain('class="qr-code"');
  const browser = visitor();
  await browser.submit(copyable);
  expect((await browser.session()).principal.email).toBe(ANN.email);
  expect((await visitor().get(copyable)).status).toBe(400);
  expect((await guest()).confirmedAt).toBeNull();
});

onBothDatabases('participants in the console', (database) => {
  test('are listed with their status, searched, and exported unless withdrawn', async () => {
    const site = await installParty({ database, space: { fields: FIELDS, capacity: 5 } });
    const admin = await site.administrator();
    await site.join({ ...ANN, ideas: '=1+1', reminders: 'on' });
    await site.register(BOB);
    await site.register({ name: 'Cat', email: 'cat@example.com' });
    const cat = await site.guest('cat@example.com');
    await site.services.participants.withdraw(cat.id, COMMAND);

    const { text } = await admin.get(PARTY);
    expect(text).toMatch(/2 of 5 taking part.*ann@\S+ Confirmed.*bob@\S+ Not confirmed.*cat@\S+ Withdrawn/);
    expect((await admin.get(`${PARTY}?q=BOB`)).text.match(/(?:ann|bob|cat)@/g)).toEqual(['bob@']);
    for (const action of ['resend', 'link'])
      expect((await admin.submit(`${PARTY}/participants/${cat.id}/${action}`)).status).toBe(400);
    expect((await admin.get(`${PARTY}/participants/nobody`)).status).toBe(404);

    const { headers, html } = await admin.get(`${PARTY}/participants.csv`);
    const now = new Date(site.clock()).toISOString();
    expect(headers.get('content-disposition')).toBe('attachment; filename="party.csv"');
    expect(html.split('\r\n')).toEqual([
      '"name","email","ideas","size","reminders","registered at","confirmed at"',
      `"Ann","ann@example.com","'=1+1","M","yes","${now}","${now}"`,
      `"Bob","bob@example.com","","M","no","${now}",""`,
      '',
    ]);
    expect(await site.events('space.exported')).toHaveLength(1);
  });

  test('lose their sessions and links when they, or their space, are removed', async () => {
    const { administrator, join, guest, rows } = await installParty({ database });
    const [admin, ann, bob] = [await administrator(), await join(), await join(BOB)];
    await admin.submit(`${PARTY}/participants/${(await guest()).id}/remove`);
    expect([await ann.session(), await bob.session()].map(Boolean)).toEqual([false, true]);
    await admin.submit(`${PARTY}/remove`);
    expect(await bob.session()).toBeNull();
    expect([await rows('participants'), await rows('tokens')]).toEqual([[], []]);
  });
});
