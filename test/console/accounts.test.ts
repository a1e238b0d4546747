import { expect, test } from 'vitest';
import { onBothDatabases } from '../support/databases.js';
import { install, linkIn, PASSWORD } from '../support/installation.js';

onBothDatabases('accounts in the console', (database) => {
  test('an account is added, edited, disabled, enabled and removed, each with an audit row', async () => {
    const { administrator, signIn, events } = await install({ database });
    const admin = await administrator();
    const added = await admin.submit('/admin/accounts/new', { username: 'Bob', password: PASSWORD });
    const page = added.location.split('?')[0];
    const bob = await signIn('bob');
    await admin.submit(`${page}/edit`, { name: 'Robert', username: 'Bob', groups: ['staff', 'crew'] });
    expect((await bob.session()).principal).toMatchObject({ name: 'Robert', groups: ['crew', 'staff'] });
    await admin.submit(`${page}/disable`);
    await expect(signIn('bob')).rejects.toThrow('401');
    await admin.submit(`${page}/enable`);
    expect(await bob.session()).toBeNull();
    await signIn('bob');
    await admin.submit(`${page}/remove`);
    expect((await admin.get(page)).status).toBe(404);

    const rows = (await events()).filter(
      (row) => row.subjectLabel === 'Bob' && row.event.startsWith('account.'),
    );
    expect(rows).toMatchObject(
      ['created', 'updated', 'disabled', 'enabled', 'removed'].map((change) => ({
        event: `account.${change}`,
        actorLabel: 'admin@example.com',
        clientAddress: '198.51.100.1',
      })),
    );
  });

  test('of simultaneous additions of one address, one succeeds', async () => {
    const admin = await (await install({ database })).administrator();
    const answers = await Promise.all(
      Array.from({ length: 10 }, () => admin.submit('/admin/accounts/new', { email: 'bob@example.com' })),
    );
    expect(answers.map(({ status }) => status).sort()).toEqual([303, ...Array(9).fill(400)]);
  });
});

test('a refused account comes back on its form with the reason', async () => {
  const { administrator, addAccount, services } = await install();
  const admin = await administrator();
  await addAccount({ username: 'Ann' });
  for (const [fields, reason] of [
    [{}, 'Enter an email address or a username.'],
    [{ email: 'bob@' }, 'such as name@example.com'],
    [{ email: ' ANN@example.com' }, 'already has this email address'],
    [{ username: 'aNN' }, 'That username is taken'],
    [{ username: 'bob@example.com' }, 'Use up to 64 letters, digits'],
    [{ username: 'bob', name: 'x'.repeat(101) }, 'at most 100 characters'],
    [{ username: 'bob', name: 'a\u202Eb' }, 'invisible characters'],
    [{ username: 'bob', groups: 'a,admins' }, 'for a group'],
    [{ username: 'bob', password: 'short' }, 'at least 12 characters'],
  ]) {
    const answer = await admin.submit('/admin/accounts/new', fields);
    expect(answer).toMatchObject({
      status: 400,
      heading: 'Add account',
      text: expect.stringContaining(reason),
    });
  }
  expect(await services.accounts.count()).toBe(2);
});

test('an administrator helps someone in with a mailed link, a mailed reset or a one-time link', async () => {
  const { administrator, addAccount, visitor, deliver, events } = await install();
  const admin = await administrator();
  const { id } = await addAccount();
  for (const [action, method] of Object.entries({
    'send-link': 'link',
    link: 'recovery',
    'send-reset': 'reset',
  })) {
    const { copyable } = await admin.submit(`/admin/accounts/${id}/${action}`);
    const browser = visitor();
    await browser.submit(copyable || linkIn((await deliver())[0]), { password: PASSWORD });
    expect(await browser.session()).toMatchObject({ principal: { id }, session: { method } });
  }
  expect([(await events('link.sent')).length, (await events('link.issued')).length]).toEqual([2, 1]);
});

test('no link is mailed to an account with no address, nor made for a disabled one', async () => {
  const { administrator, addAccount } = await install();
  const admin = await administrator();
  const page = `/admin/accounts/${(await addAccount({ email: '', username: 'bob' })).id}`;
  expect((await admin.submit(`${page}/send-link`)).text).toContain('has no email address');
  await admin.submit(`${page}/disable`);
  expect((await admin.submit(`${page}/link`)).text).toContain('This account is disabled');
});
