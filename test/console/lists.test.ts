import { expect, test } from 'vitest';
import { DAY_MS } from '../../src/base/clock.js';
import { onBothDatabases } from '../support/databases.js';
import { install } from '../support/installation.js';

/** The text of each row in a page's table. */
const rowsOf = ({ html }) =>
  (html.split('<tbody>')[1]?.match(/<tr>.*?<\/tr>/gs) ?? []).map((row) => row.replace(/<[^>]+>/g, ' '));

onBothDatabases('lists in the console', (database) => {
  test('paging keeps the search, and shows each match once', async () => {
    const { administrator, addAccount } = await install({ database });
    const admin = await administrator();
    const emails = Array.from({ length: 30 }, (_, n) => `person${n + 10}@example.com`);
    for (const email of emails) await addAccount({ email, password: undefined });
    const first = await admin.get('/admin/accounts?q=PERSON');
    const second = await admin.get(first.links.find((href) => href.includes('page=2')));
    expect(rowsOf(first)).toHaveLength(25);
    expect([first, second].flatMap(rowsOf)).toEqual(emails.map((email) => expect.stringContaining(email)));
    expect(second.text).not.toContain('Next');
    expect((await admin.get('/admin/accounts?page=3')).text).toContain('Nothing matches');
  });

  test('search ignores case, takes wildcards literally, and combines with filters', async () => {
    const { administrator, addAccount, signIn, visitor, deliver } = await install({ database });
    const admin = await administrator();
    await addAccount({ name: 'Зоя 100%', groups: ['staff'] });
    await addAccount({ email: '', username: 'Émile' });
    await signIn();
    await visitor().submit('/login/link', { email: 'ann@example.com' });
    await deliver();
    await admin.submit('/admin/groups/new', { name: 'crew', description: 'Équipe de nuit' });
    for (const [list, ...expected] of [
      ['accounts?q=зОЯ', 'Зоя'],
      ['accounts?q=%25', 'Зоя'],
      ['accounts?q=_'],
      ['accounts?q=émile', 'Émile'],
      ['accounts?group=staff', 'Зоя'],
      ['accounts?group=staff&q=admin'],
      ['groups?q=NUIT', 'crew'],
      ['sessions?q=Зоя', 'Firefox on Linux'],
      ['sessions?q=198.51.100.1', 'admin@example.com'],
      ['audit?q=ann@&event=sign_in.succeeded', 'ann@example.com'],
      ['mail?q=ANN', 'Sent'],
      ['mail?q=bob'],
    ]) {
      const rows = rowsOf(await admin.get(`/admin/${list}`));
      expect.soft(rows, list).toEqual(expected.map((text) => expect.stringContaining(text)));
    }
  });

  test('the overview counts sign-ins and failures by the operator’s days', async () => {
    const { administrator, addAccount, signIn, advance } = await install({
      database,
      timeZone: 'Pacific/Auckland',
    });
    await addAccount();
    await signIn();
    advance(14 * DAY_MS);
    await signIn();
    await expect(signIn('nobody')).rejects.toThrow('401');
    advance(DAY_MS);
    const { text } = await (await administrator()).get('/admin');
    expect(text).toContain('Accounts 2 Live sessions 2');
    expect(text).toContain('Sign-ins in 14 days 2 Failures in 14 days 1');
    expect(text).toContain('30 Jan: 1 signed in, 1 failed');
    expect(text).toContain('31 Jan: 1 signed in, 0 failed');
  });

  test('refusals that cost a stranger nothing share one audit row', async () => {
    const { administrator, visitor } = await install({ database });
    const stranger = visitor();
    await Promise.all(Array.from({ length: 20 }, (_, n) => stranger.get(`/link/${n}`)));
    expect(rowsOf(await (await administrator()).get('/admin/audit?event=sign_in.failed'))).toEqual([
      expect.stringContaining('Unknown link · 20 times'),
    ]);
  });
});
