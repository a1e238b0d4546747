import { expect, test } from 'vitest';
import { HOUR_MS } from '../../src/base/clock.js';
import { onBothDatabases } from '../support/databases.js';
import { COMMAND, install, linkIn } from '../support/installation.js';

async function withAnn(settings) {
  const postern = await install(settings);
  const ann = await postern.addAccount();
  async function ask(query = '') {
    await postern.visitor().submit(`/login/link${query}`, { email: ' Ann@Example.com' });
    return linkIn((await postern.deliver()).find(linkIn));
  }
  return { ...postern, ann, ask };
}

onBothDatabases('magic links', (database) => {
  test.each([1, 2])('of 50 simultaneous uses of %i link(s), exactly one wins', async (count) => {
    const { ask, visitor, services } = await withAnn({ database });
    const links = count === 1 ? [await ask()] : [await ask(), await ask()];
    const browsers = Array.from({ length: 50 }, () => visitor());
    const pages = await Promise.all(browsers.map((browser) => browser.get(links[0])));
    const answers = await Promise.all(
      browsers.map((browser, n) => browser.post(links[n % count], pages[n].hidden)),
    );
    expect(answers.map(({ status }) => status).sort()).toEqual([303, ...Array(49).fill(400)]);
    expect(await services.sessions.count()).toBe(1);
  });

  test('unknown, used and expired links are three pages, each with the way to a new one', async () => {
    const { ask, visitor, advance, events } = await withAnn({ database });
    const used = await ask();
    await visitor().submit(used);
    const expired = await ask();
    advance(HOUR_MS - 1);
    const browser = visitor();
    const { hidden, status } = await browser.get(expired);
    expect(status).toBe(200);
    advance(1);
    for (const [link, heading] of [
      [used.slice(0, -1), 'This link is not valid'],
      [used, 'This link has already been used'],
      [expired, 'This link has expired'],
    ]) {
      const page = { status: 400, heading, links: ['/login/link'] };
      expect(await browser.get(link)).toMatchObject(page);
      expect(await browser.post(link, hidden)).toMatchObject(page);
    }
    expect((await events('sign_in.failed')).map(({ detail, times }) => [detail.reason, times])).toEqual([
      ['link_unknown', 2],
      ['link_used', 2],
      ['link_expired', 2],
    ]);
  });

  test('a link dies for good when its account is disabled, readdressed or removed', async () => {
    const { ask, ann, visitor, services } = await withAnn({ database });
    const { accounts } = services;
    const readdress = (email) => accounts.update(ann.id, { email }, COMMAND);
    for (const change of [
      () => accounts.disable(ann.id, COMMAND).then(() => accounts.enable(ann.id, COMMAND)),
      () => readdress('new@example.com').then(() => readdress(ann.email)),
      () => accounts.remove(ann.id, COMMAND),
    ]) {
      const link = await ask();
      expect((await visitor().get(link)).status).toBe(200);
      await change();
      expect((await visitor().get(link)).status).toBe(400);
    }
  });
});

test('after a scanner has opened it, the link works in a browser with no cookies', async () => {
  const { ask, visitor } = await withAnn();
  const link = await ask('?rd=/wiki');
  const scanner = visitor();
  await scanner.request(link, { method: 'HEAD' });
  await scanner.get(link);
  expect(await scanner.session()).toBeNull();
  const browser = visitor();
  expect((await browser.submit(link)).location).toBe('http://localhost:8420/wiki');
  expect((await browser.session()).session.method).toBe('link');
});

test('two mails look different, and the older link works until one is used', async () => {
  const { ask, visitor, mails } = await withAnn();
  const [older, newer] = [await ask(), await ask()];
  expect(mails[0].subject).not.toBe(mails[1].subject);
  expect((await visitor().get(newer)).status).toBe(200);
  expect((await visitor().submit(older)).status).toBe(303);
  expect((await visitor().get(newer)).status).toBe(400);
});

test('without confirmation GET signs in, and HEAD still does not', async () => {
  const { ask, visitor } = await withAnn({ links: { confirm: false } });
  const link = await ask();
  const browser = visitor();
  await browser.request(link, { method: 'HEAD' });
  expect(await browser.session()).toBeNull();
  await browser.get(link);
  expect(await browser.session()).not.toBeNull();
});

test('switching magic links off stops those already mailed, but not a recovery link', async () => {
  const before = await withAnn();
  const mailed = await before.ask();
  await before.close();
  const { visitor, services } = await install({ database: before.storage, methods: { magicLink: false } });
  const browser = visitor();
  const { links, hidden } = await browser.get('/login');
  expect(links).not.toContain('/login/link');
  expect((await browser.post('/login/link', { ...hidden, email: 'ann@example.com' })).status).toBe(403);
  expect(await browser.get(mailed)).toMatchObject({ status: 400, links: ['/login'] });
  await browser.submit((await services.accountLinks.issueRecovery(before.ann.id, COMMAND)).url);
  expect((await browser.session()).session.method).toBe('recovery');
});
