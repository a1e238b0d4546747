import { expect, test } from 'vitest';
import { DAY_MS } from '../../src/base/clock.js';
import { onBothDatabases } from '../support/databases.js';
import { COMMAND, install, linkIn, PASSWORD } from '../support/installation.js';
import { QUICK, serve } from '../support/processes.js';

const LIST = '/admin/invites';
const pageFor = async (admin, action) => (await admin.get(LIST)).links.find((href) => href.endsWith(action));

onBothDatabases('invites in the console', (database) => {
  test('one is made, mailed, shown, listed, reissued and revoked, and its link is kept nowhere', async () => {
    const { administrator, deliver, visitor, events, db, logs } = await install({ database });
    const admin = await administrator();
    const made = await admin.submit(`${LIST}/new`, {
      username: 'kim',
      email: 'kim@example.com',
      note: 'Choir',
      groups: 'admins',
    });
    expect(made.html).toContain('class="qr-code"');
    expect(linkIn((await deliver())[0])).toBe(made.copyable);
    expect((await admin.get(`${LIST}?q=choir`)).text).toMatch(
      /kim kim@example.com .*admins .*admin@example.com Choir/,
    );
    expect((await admin.get(`${LIST}?q=zebra`)).text).not.toContain('kim');

    const again = await admin.submit(await pageFor(admin, 'reissue'));
    expect(linkIn((await deliver())[0])).toBe(again.copyable);
    const opens = async ({ copyable }) => (await visitor().get(copyable)).status === 200;
    expect([await opens(made), await opens(again)]).toEqual([false, true]);
    await admin.submit(await pageFor(admin, 'revoke'));
    expect(await opens(again)).toBe(false);
    expect((await admin.get(LIST)).text).toContain('no open invites');
    for (const event of ['created', 'reissued', 'revoked'])
      expect(await events(`invite.${event}`)).toHaveLength(1);

    const rows = await Promise.all(
      ['invites', 'tokens', 'audit', 'outbox'].map((table) => db.sql.selectFrom(table).selectAll().execute()),
    );
    for (const { copyable } of [made, again])
      expect(JSON.stringify([rows, logs])).not.toContain(copyable.slice(-43));
  });

  test('an expired one stays listed for 30 days, to be reissued', async () => {
    const { services, advance, work, administrator, visitor } = await install({ database });
    for (const username of ['kim', 'lee']) await services.invites.create({ username }, COMMAND);
    advance(36 * DAY_MS);
    await work.cleanup();
    const admin = await administrator();
    expect((await admin.get(LIST)).text).toContain('Expired');
    const { copyable } = await admin.submit(await pageFor(admin, 'reissue'));
    advance(DAY_MS);
    await work.cleanup();
    expect((await services.invites.list()).items).toHaveLength(1);
    expect((await visitor().get(copyable)).status).toBe(200);
  });
});

test('a name or an address that is bad, taken or invited is refused beside its field', async () => {
  const { administrator, addAccount, services } = await install();
  await addAccount({ username: 'ann' });
  await services.invites.create({ username: 'kim', email: 'kim@example.com' }, COMMAND);
  const admin = await administrator();
  for (const [field, value] of [
    ...['', 'a b', 'ANN', 'Kim'].map((name) => ['username', name]),
    ...['nobody', 'Ann@example.com', 'KIM@example.com'].map((email) => ['email', email]),
    ['note', 'x'.repeat(201)],
  ]) {
    const { html } = await admin.submit(`${LIST}/new`, { username: 'lee', [field]: value });
    expect(/<input[^>]*aria-invalid="true"[^>]*>/.exec(html)?.[0], value).toContain(`name="${field}"`);
  }
  expect((await services.invites.list()).items).toHaveLength(1);
});

test('commands make, list, reissue and revoke invites beside a server', { timeout: 120_000 }, async () => {
  const { command, visitor } = await serve({ env: QUICK });
  const json = async (...args) => JSON.parse((await command([...args, '--json'])).stdout);
  const made = await command(['invite', 'kim', '--note', 'Choir', '--group', 'a', '--group', 'b', '--qr']);
  expect(made.stdout).toMatch(/^http\S+\/invite\/[\w-]{43}\n$/);
  expect(made.stderr).toContain('█');
  expect((await command(['invites', 'list'])).stdout).toMatch(/kim +- +a,b +command +in 7 days +Choir/);
  const again = await json('invites', 'reissue', 'KIM');
  expect(again).toMatchObject({ username: 'kim', groups: ['a', 'b'], note: 'Choir' });
  expect((await visitor().get(made.stdout.trim())).heading).toMatch('already been used');
  await visitor().submit(again.url, { password: PASSWORD });
  expect(await json('user', 'list')).toMatchObject([{ username: 'kim', email: null, groups: ['a', 'b'] }]);

  expect(await json('invite', 'list', '--email', 'List@example.com')).toMatchObject({
    email: 'list@example.com',
  });
  expect((await command(['invites', 'revoke', 'list'])).code).toBe(0);
  expect(await json('invites', 'list')).toEqual([]);
  for (const args of [
    ['invite', 'kim'],
    ['invites', 'revoke', 'list'],
  ])
    expect(await command(args)).toMatchObject({ code: 1, stdout: '' });
});
