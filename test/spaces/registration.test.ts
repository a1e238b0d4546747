import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { HOUR_MS } from '../../src/base/clock.js';
import { onBothDatabases } from '../support/databases.js';
import { COMMAND, linkIn } from '../support/installation.js';
import { ANN, BOB, FIELDS, installParty, REGISTER, REQUEST_ACCESS, refusalOf } from './party.js';

const numbered = (n) => ({ name: `Guest ${n}`, email: `guest${n}@example.com` });
const outcomes = (answers) => answers.map((answer) => refusalOf(answer) ?? answer.status).sort();

test('the form shows the details, and starts with the defaults', async () => {
  const { visitor } = await installParty({ space: { fields: FIELDS } });
  const { status, text, html } = await visitor().get(REGISTER);
  expect([status, text]).toEqual([200, expect.stringContaining('Date 24 December')]);
  expect(html).toMatch(/name="size"[^>]* value="M"/);
  expect(html).toMatch(/name="reminders"[^>]* checked/);
});

test.each([
  [{ name: ' ' }, 'name'],
  [{ name: 'Ann\r\nBcc: bob@example.com' }, 'name'],
  [{ email: 'ann' }, 'email'],
  [{ size: '' }, 'size'],
  [{ size: 'x'.repeat(201) }, 'size'],
  [{ terms: '' }, 'terms'],
])('%j is refused beside its field, and the rest of the form is kept', async (change, field) => {
  const terms = { name: 'terms', label: 'I agree', type: 'checkbox', required: true };
  const { register, rows } = await installParty({ space: { fields: [...FIELDS, terms] } });
  const { status, html } = await register({ ...ANN, ideas: '<b>Tea</b>', terms: 'on', ...change });
  expect([status, html]).toEqual([400, expect.stringContaining(`id="field-${field}-error"`)]);
  expect(html).toContain('&lt;b&gt;Tea&lt;/b&gt;</textarea>');
  expect(await rows('participants')).toEqual([]);
});

test('a field may be named like a property of every object', async () => {
  const fields = [{ name: 'constructor', label: 'Builder', type: 'text' }];
  const { register, guest } = await installParty({ space: { fields } });
  await register(ANN);
  expect(Object.entries((await guest()).answers)).toEqual([['constructor', '']]);
});

test.each([
  [{ state: 'draft' }, 'space_not_open'],
  [{ state: 'closed' }, 'space_not_open'],
  [{ capacity: 1 }, 'space_full'],
])('with %j the page shows the details and the way to a link, and no form', async (changes, code) => {
  const { register, change, visitor, rows } = await installParty();
  await register(ANN);
  await change(changes);
  for (const answer of [await visitor().get(REGISTER), await register(BOB)]) {
    expect([answer.status, refusalOf(answer)]).toEqual([400, code]);
    expect(answer.text).toContain('Date 24 December');
    expect(answer.links).toContain(REQUEST_ACCESS);
    expect(answer.html).not.toMatch(/<form.*<\/main>/s);
  }
  expect(await rows('participants')).toHaveLength(1);
});

test('registering again changes nothing and offers a new link, even when the space is full', async () => {
  const { register, visitor, deliver, guest } = await installParty({ space: { capacity: 1 } });
  await register(ANN);
  await deliver();
  const browser = visitor();
  const answer = await register({ name: 'Not Ann', email: ' ANN@Example.com' }, { browser });
  expect([answer.status, refusalOf(answer)]).toEqual([400, 'already_registered']);
  expect(answer.links).toContain(REGISTER);
  expect(await deliver()).toEqual([]);
  await browser.post(/<form[^>]* action="([^"]+)"/.exec(answer.html)[1], answer.hidden);
  expect(await deliver()).toMatchObject([{ to: ANN.email }]);
  expect((await guest()).name).toBe('Ann');
});

test('the return address survives the success page and the mailed link', async () => {
  const { visitor, deliver } = await installParty();
  const { location } = await visitor().submit(`${REGISTER}?rd=/gifts`, ANN);
  expect((await visitor().get(location)).links).toContain(`${REQUEST_ACCESS}?rd=%2Fgifts`);
  expect((await visitor().submit(linkIn((await deliver())[0]))).location).toMatch(/\/gifts$/);
});

test.each([
  [null, 10],
  [12, 12],
])(
  'with a registration limit of %s, one client address registers %i an hour',
  async (registrationLimit, max) => {
    const { register, visitor, advance } = await installParty({ space: { registrationLimit } });
    const browser = visitor();
    for (let n = 0; n < max; n += 1) expect((await register(numbered(n), { browser })).status).toBe(303);
    const { status, headers, text } = await register(ANN, { browser });
    expect([status, headers.get('retry-after')]).toEqual([429, '3600']);
    expect(text).toContain('Too many attempts');
    expect((await register(BOB)).status).toBe(303);
    advance(HOUR_MS);
    expect((await register(ANN, { browser })).status).toBe(303);
  },
);

test.each([
  [{}, 303],
  [{ capacity: 1 }, 400],
  [{ state: 'closed' }, 400],
])('a private space with %j answers a known address as it does a new one', async (changes, expected) => {
  const { register, change, visitor } = await installParty({ space: { isPrivate: true } });
  await register(ANN);
  await change(changes);
  const browser = visitor();
  const answers = [];
  for (const person of [ANN, BOB]) {
    const { status, headers, html } = await register(person, { browser });
    answers.push({ status, headers: [...headers], html });
  }
  expect(answers[0]).toEqual(answers[1]);
  expect(answers[0].status).toBe(expected);
});

test('a private space mails a known address a link, keeps its answers, and limits all addresses alike', async () => {
  const { register, deliver, advance, guest } = await installParty({ space: { isPrivate: true } });
  await register(ANN);
  await deliver();
  advance(HOUR_MS);
  for (const { email } of [ANN, BOB]) {
    const statuses = [];
    for (let n = 0; n < 4; n += 1) statuses.push((await register({ name: 'Someone', email })).status);
    expect(statuses).toEqual([303, 303, 303, 429]);
  }
  const subjects = (await deliver()).filter(({ to }) => to === ANN.email).map(({ subject }) => subject);
  expect(subjects).toEqual(Array(3).fill(expect.stringContaining('Your link to Winter party')));
  expect((await guest()).name).toBe('Ann');
});

onBothDatabases('registering', (database) => {
  test('stores the answers and mails a welcome, and signs nobody in', async () => {
    const { visitor, deliver, guest } = await installParty({ database, space: { fields: FIELDS } });
    const browser = visitor();
    const answer = await browser.submit(REGISTER, { ...ANN, ideas: 'Tea\r\nSocks', unasked: 'x' });
    expect([answer.status, new URL(answer.location).pathname]).toEqual([303, `${REGISTER}/success`]);
    expect((await browser.get(answer.location)).heading).toBe('Check your email');
    expect(await browser.session()).toBeNull();
    expect((await guest()).answers).toEqual({ ideas: 'Tea\nSocks', size: 'M', reminders: false });
    const [mail, ...others] = await deliver();
    expect([mail.to, others]).toEqual([ANN.email, []]);
    for (const words of ['Winter party', '24 December', 'within 1 hour', linkIn(mail)]) {
      expect(mail.text).toContain(words);
      expect(mail.html).toContain(words);
    }
  });

  test('leaves no participant and no token if the mail cannot be stored', async () => {
    const { register, db, rows, events } = await installParty({ database });
    await sql`alter table outbox rename to elsewhere`.execute(db.sql);
    expect((await register(ANN)).status).toBeGreaterThanOrEqual(500);
    expect([await rows('participants'), await rows('tokens')]).toEqual([[], []]);
    expect(await events('participant.registered')).toEqual([]);
    await sql`alter table elsewhere rename to outbox`.execute(db.sql);
    expect((await register(ANN)).status).toBe(303);
  });

  test('an unknown slug is 404 on every page', async () => {
    const { visitor, register } = await installParty({ database });
    for (const slug of ['nowhere', '%00', '%F0%9F%8E%81']) {
      for (const page of ['register', 'register/success', 'request-access'])
        expect((await visitor().get(`/spaces/${slug}/${page}`)).status).toBe(404);
      expect((await register(ANN, { slug })).status).toBe(404);
    }
  });

  test('50 at once for 10 places admit exactly 10, and a withdrawal frees one', async () => {
    const { register, deliver, rows, services } = await installParty({ database, space: { capacity: 10 } });
    const rush = (from, length) =>
      Promise.all(Array.from({ length }, (_, n) => register(numbered(from + n))));
    expect(outcomes(await rush(0, 50))).toEqual([...Array(10).fill(303), ...Array(40).fill('space_full')]);
    const admitted = await rows('participants');
    expect((await deliver()).map(({ to }) => to).sort()).toEqual(admitted.map(({ email }) => email).sort());
    expect(admitted).toHaveLength(10);
    await services.participants.withdraw(admitted[0].id, COMMAND);
    expect(outcomes(await rush(50, 3))).toEqual([303, 'space_full', 'space_full']);
  });

  test.each([
    [false, [303, 'already_registered', 'already_registered']],
    [true, [303, 303, 303]],
  ])('one address sent three times at once registers once (private: %s)', async (isPrivate, expected) => {
    const { register, rows } = await installParty({ database, space: { isPrivate } });
    expect(outcomes(await Promise.all([ANN, ANN, ANN].map((one) => register(one))))).toEqual(expected);
    expect(await rows('participants')).toHaveLength(1);
  });
});
