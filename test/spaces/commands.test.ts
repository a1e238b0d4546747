import { expect, test } from 'vitest';
import { emptyDatabase } from '../support/databases.js';
import { linkIn } from '../support/installation.js';
import { postern, QUICK, serve, storageVariables } from '../support/processes.js';
import { startSmtp } from '../support/smtp.js';
import { ANN, DASHBOARD, installParty, REGISTER } from './party.js';

const SLOW = { timeout: 120_000 };

test('a space is added, edited, opened, shown, closed and removed beside a server', SLOW, async () => {
  const server = await serve({ env: QUICK });
  const space = async (...args) => JSON.parse((await server.command(['space', ...args, '--json'])).stdout);
  const status = async () => (await server.visitor().get(REGISTER)).status;
  const added = await space(
    ...['add', 'party', '--name', 'Party', '--capacity', '5', '--private', '--detail', 'Time: 19:30'],
    ...[
      '--field',
      'ideas; type=longText; required',
      '--field',
      'news; label=News; type=checkbox; default=yes',
    ],
  );
  expect(added).toMatchObject({
    url: server.url + REGISTER,
    state: 'draft',
    capacity: 5,
    isPrivate: true,
    details: [{ label: 'Time', value: '19:30' }],
    fields: [
      { name: 'ideas', label: 'ideas', type: 'longText', required: true },
      { name: 'news', label: 'News', type: 'checkbox', default: true },
    ],
  });
  expect(await space('edit', 'party', '--name', 'Fête')).toEqual({ ...added, name: 'Fête' });
  expect(await space('edit', 'party', '--no-private', '--capacity', '', '--field', '')).toMatchObject({
    isPrivate: false,
    capacity: null,
    fields: [],
    details: added.details,
  });
  await space('open', 'party');
  expect(await status()).toBe(200);
  expect((await server.command(['space', 'show', 'party'])).stdout).toMatch(
    /State +open.*register\n\n█{30}/s,
  );
  await space('close', 'party');
  expect(await status()).toBe(400);
  expect(await space('list')).toMatchObject([{ slug: 'party', state: 'closed' }]);
  await server.command(['space', 'remove', 'party']);
  expect(await status()).toBe(404);
});

test('a participant is listed, mailed, handed a link, exported and removed', SLOW, async () => {
  const smtp = await startSmtp();
  const server = await serve({ env: { ...QUICK, POSTERN_SMTP_URL: smtp.url } });
  const participant = (name, ...args) => server.command(['participant', name, 'party', ...args]);
  await server.command(['space', 'add', 'party', '--name', 'Party', '--open']);
  const browser = server.visitor();
  await browser.submit(REGISTER, { ...ANN, name: '=Ann' });
  await smtp.next(ANN.email);
  expect((await participant('list')).stdout).toMatch(/ann@example.com +=Ann +no/);
  await participant('resend', 'ANN@example.com');
  await server.visitor().submit(linkIn(await smtp.next(ANN.email)));
  expect(JSON.parse((await participant('list', '--json')).stdout)).toMatchObject([
    { email: ANN.email, confirmedAt: expect.any(Number) },
  ]);
  expect((await participant('list', '--csv')).stdout).toMatch(/^\uFEFF"name".*\r\n"'=Ann","ann@/);

  const { stdout, stderr } = await participant('link', ANN.email);
  expect(stderr).toMatch(/^█{30}/);
  await browser.submit(stdout.trim());
  expect((await browser.get(DASHBOARD)).status).toBe(200);
  await participant('remove', ANN.email);
  expect((await browser.get(DASHBOARD)).status).toBe(303);
});

test.each([
  ['space add party --name Again', /slug: Another space/],
  ['space edit party --capacity ten', /capacity: Use a whole number/],
  ['space edit party --field ideas;lable=Ideas', /"lable=Ideas" is not label=/],
  ['space open nowhere', /nothing to join/],
  ['participant link party bob@example.com', /no such participant/],
])('"%s" exits 1 with the reason', async (line, reason) => {
  const storage = await emptyDatabase();
  await installParty({ database: storage });
  const result = await postern(line.split(' '), { env: storageVariables(storage) });
  expect(result).toEqual({ code: 1, stdout: '', stderr: expect.stringMatching(reason) });
});
