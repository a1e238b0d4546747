import { expect, test } from 'vitest';
import { HOUR_MS } from '../../src/base/clock.js';
import { onBothDatabases } from '../support/databases.js';
import { install, PASSWORD } from '../support/installation.js';

const FIELDS = { email: 'ann@example.com', name: 'Ann', password: PASSWORD };

onBothDatabases('first-run setup', (database) => {
  test('the link makes an administrator and signs them in to the console', async () => {
    const { services, visitor } = await install({ database });
    const browser = visitor();
    const answer = await browser.submit((await services.setup.issueLink()).url, FIELDS);
    expect(answer.location).toBe('http://localhost:8420/admin');
    expect((await browser.get('/admin')).heading).toBe('Overview');
    expect(await services.setup.issueLink()).toBeNull();
  });

  test('a new installation has no account and no key', async () => {
    const { services } = await install({ database });
    expect((await services.accounts.list()).items).toEqual([]);
    expect((await services.apiKeys.list({})).items).toEqual([]);
  });

  test('nobody can claim the installation without the link', async () => {
    const { services, visitor } = await install({ database });
    await services.setup.issueLink();
    const browser = visitor();
    const { hidden } = await browser.get('/login');
    expect((await browser.post(`/setup/${'A'.repeat(43)}`, { ...hidden, ...FIELDS })).status).toBe(400);
    expect(await services.accounts.count()).toBe(0);
  });

  test('a refused password keeps what was typed and does not spend the link', async () => {
    const { services, visitor } = await install({ database });
    const { url } = await services.setup.issueLink();
    const refused = await visitor().submit(url, { ...FIELDS, password: 'too short' });
    expect(refused.status).toBe(400);
    expect(refused.html).toContain('value="ann@example.com"');
    expect(refused.html).not.toContain('too short');
    expect((await visitor().submit(url, FIELDS)).status).toBe(303);
  });

  test('a link dies when it expires, when a newer one is printed, and when an administrator appears', async () => {
    const { services, visitor, advance, addAccount } = await install({ database });
    const heading = async ({ url }) => (await visitor().get(url)).heading;
    const expired = await services.setup.issueLink();
    advance(HOUR_MS);
    const replaced = await services.setup.issueLink();
    const overtaken = await services.setup.issueLink();
    await addAccount({ groups: ['admins'] });
    expect(await heading(expired)).toBe('This link has expired');
    expect(await heading(replaced)).toBe('This link has already been used');
    expect(await heading(overtaken)).toBe('Already set up');
  });

  test('of ten people with the same link, one becomes the administrator', async () => {
    const { services, visitor } = await install({ database });
    const { url } = await services.setup.issueLink();
    const browser = visitor();
    const { hidden } = await browser.get(url);
    const answers = await Promise.all(
      Array.from({ length: 10 }, (_, n) =>
        browser.post(url, { ...hidden, ...FIELDS, email: `p${n}@example.com` }),
      ),
    );
    expect(answers.map(({ status }) => status).sort()).toEqual([303, ...Array(9).fill(400)]);
    expect(await services.accounts.count()).toBe(1);
  });
});
