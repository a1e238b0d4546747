import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { arriveAt, fillIn, inChromium, press } from '../support/chromium.js';
import { linkIn } from '../support/installation.js';
import { QUICK, serve } from '../support/processes.js';
import { startSmtp } from '../support/smtp.js';
import { BEN, openScreen, rowWith, setUp, textOf } from './steps.js';

const PARTY = 'Winter party';
const DARK_PHONE = { colorScheme: 'dark', viewport: { width: 360, height: 740 } };
const MAX = {
  name: 'Maximiliane Wolfeschlegelsteinhausenbergerdorff',
  email: 'maximiliane.wolfeschlegelsteinhausenbergerdorff@accounting.example.com',
};

async function follow(page, control, heading) {
  await press(page, control);
  await arriveAt(page, heading);
}

inChromium('spaces', (newPage) => {
  test('a guest on a phone registers, comes back by link, edits the answers and withdraws', async () => {
    const smtp = await startSmtp();
    const server = await serve({ env: { ...QUICK, POSTERN_SMTP_URL: smtp.url } });
    await server.command([
      ...['space', 'add', 'party', '--name', PARTY, '--open', '--capacity', '2', '--link', '/party/{slug}'],
      ...['--description', 'Mulled wine and small gifts.'],
      ...['--detail', 'Date: 24 December', '--detail', 'Budget: 20 euros'],
      ...['--field', 'ideas; label=Gift ideas; type=longText; required'],
      ...['--field', 'reminders; label=Send me reminders; type=checkbox; default=yes'],
    ]);
    await server.command(['space', 'add', 'choir', '--name', 'Choir', '--open', '--capacity', '1']);
    await server.visitor().submit('/spaces/choir/register', MAX);
    await smtp.next(MAX.email);
    const page = await newPage(DARK_PHONE);
    const form = { Name: MAX.name, 'Email address': MAX.email };

    await page.goto(`${server.url}/spaces/choir/register`);
    await arriveAt(page, 'Choir');
    expect(await textOf(page)).toContain('Every place is taken');
    await page.goto(`${server.url}/spaces/party/register`);
    await arriveAt(page, PARTY);
    await fillIn(page, form, /^Register$/);
    await arriveAt(page, PARTY);
    expect(await page.getByRole('alert').innerText()).toBe('Fill this in.');
    await fillIn(page, { 'Gift ideas': 'Socks\nTea' }, /^Register$/);
    await arriveAt(page, 'Check your email');
    await page.goto(linkIn(await smtp.next(MAX.email)));
    await arriveAt(page, `Sign in to ${PARTY}`);
    await follow(page, 'Sign in', PARTY);
    expect(await textOf(page)).toMatch(/Socks\nTea\s+Send me reminders\s+Yes/);

    await follow(page, 'Edit Your answers', 'Edit your answers');
    await page.getByLabel('Send me reminders').uncheck();
    await press(page, 'Save');
    expect(await textOf(page)).toMatch(/Socks\nTea\s+Send me reminders\s+No/);
    await follow(page, 'Email me a link Choir', 'Check your email');
    expect((await smtp.next(MAX.email)).subject).toContain('Your link to Choir');
    await page.goBack();
    await follow(page, 'Sign out', 'Get your link');

    await press(page, 'Not registered yet?');
    await fillIn(page, { ...form, 'Gift ideas': 'Gloves' }, /^Register$/);
    await arriveAt(page, /already/i);
    await press(page, 'Email me a link');
    await page.goto(linkIn(await smtp.next(MAX.email)));
    await press(page, 'Sign in');
    await follow(page, 'Withdraw', `Withdraw from ${PARTY}?`);
    await follow(page, 'Withdraw', PARTY);
    expect(await textOf(page)).toContain('You have withdrawn.');
    await page.goto(`${server.url}/participant/dashboard`);
    await arriveAt(page, 'Get your link');
  });

  test('an organiser sets up a space, shares it, helps a guest in, exports and clears up', async () => {
    const server = await serve({ env: QUICK });
    const [page, guest] = [await newPage(), await newPage()];
    await setUp(page, server);
    await openScreen(page, 'Spaces');
    await arriveAt(page, 'Spaces');
    await follow(page, 'Add space', 'Add space');
    const settings = { Name: PARTY, Slug: 'party', Details: 'Date: 24 December', Capacity: '12' };
    await fillIn(page, settings, 'Add space');
    await arriveAt(page, PARTY);
    await follow(page, 'Add field', 'Add field');
    await fillIn(page, { Question: 'Gift ideas', Key: 'ideas' }, 'Add field');
    await follow(page, 'Edit Gift ideas', 'Edit field');
    await follow(page, 'Remove field', 'Remove field');
    await press(page, 'Cancel');
    await follow(page, 'Edit space', 'Edit space');
    await fillIn(page, { Description: 'Mulled wine and small gifts.' }, 'Save');

    await guest.goto(await page.getByLabel('Link to share').inputValue());
    await arriveAt(guest, PARTY);
    expect(await textOf(guest)).toContain('Registration is not open');
    await press(page, 'Open registration');
    await guest.reload();
    await fillIn(guest, { Name: BEN.name, 'Email address': BEN.email, 'Gift ideas': 'Tea' }, /^Register$/);
    await server.visitor().submit('/spaces/party/register', MAX);
    await press(page, 'Close registration');
    await arriveAt(page, PARTY);
    expect(await rowWith(page, BEN.email).innerText()).toContain('Not confirmed');
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByText('Export CSV').click(),
    ]);
    expect(readFileSync(await download.path(), 'utf8')).toContain(`"${BEN.name}","${BEN.email}","Tea"`);

    await follow(page, BEN.name, BEN.name);
    await follow(page, 'Make a one-time link', 'Make a one-time link');
    await follow(page, 'Make a one-time link', 'One-time link');
    await guest.goto(await page.getByLabel('Link', { exact: true }).inputValue());
    await press(guest, 'Sign in');
    await arriveAt(guest, PARTY);

    await page.setViewportSize(DARK_PHONE.viewport);
    await page.emulateMedia({ colorScheme: 'dark' });
    await follow(page, 'Done', BEN.name);
    await follow(page, 'Remove participant', 'Remove participant');
    await follow(page, 'Remove participant', PARTY);
    await guest.reload();
    await arriveAt(guest, 'Get your link');
    await openScreen(page, 'Spaces');
    await arriveAt(page, 'Spaces');
    expect(await rowWith(page, PARTY).innerText()).toContain('1 of 12');
    await press(page, PARTY);
    await follow(page, 'Remove space', 'Remove space');
    await press(page, 'Remove space');
    expect(await textOf(page)).toContain('Add one to get its link.');
  });
});
