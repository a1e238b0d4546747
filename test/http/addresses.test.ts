import { expect, test } from 'vitest';
import { install, linkIn, PASSWORD } from '../support/installation.js';

const ORIGIN = 'http://localhost:8420';
const CREDENTIALS = { identifier: 'ann@example.com', password: PASSWORD };
const login = (rd) => `/login?${new URLSearchParams({ rd })}`;

test('a return address comes back byte for byte: after a mistake, by link, and when signed in already', async () => {
  const { addAccount, visitor, deliver } = await install();
  await addAccount();
  const rd = '/search?q=a%26b&page=2';
  const browser = visitor();
  const mistake = await browser.submit(login(rd), { ...CREDENTIALS, password: 'wrong' });
  expect((await browser.post('/login', { ...mistake.hidden, ...CREDENTIALS })).location).toBe(ORIGIN + rd);
  expect((await browser.get(login(rd))).location).toBe(ORIGIN + rd);
  const byLink = mistake.links.find((href) => href.startsWith('/login/link'));
  await visitor().submit(byLink, { email: 'ann@example.com' });
  expect((await visitor().submit(linkIn((await deliver())[0]))).location).toBe(ORIGIN + rd);
});

test('a return address is followed only to our own origin', async () => {
  const browser = await (await install()).administrator();
  expect((await browser.get(login(`${ORIGIN}/wiki/Зоя`))).location).toBe(`${ORIGIN}/wiki/%D0%97%D0%BE%D1%8F`);
  for (const rd of [
    'https://other.example/',
    '//other.example',
    '/\\other.example',
    '/\t/other.example',
    `${ORIGIN}@other.example/`,
    `${ORIGIN}//other.example`,
    '@other.example',
    'javascript:alert(1)',
    '/a\r\nSet-Cookie: a=b',
    `/${'a'.repeat(5000)}`,
    `/${'я'.repeat(4000)}`,
  ]) {
    expect((await browser.get(login(rd))).location).toBe(`${ORIGIN}/account`);
  }
});

test('under a sub-path, every link, form, asset, redirect and mail has the prefix', async () => {
  const { administrator, addAccount, signIn, visitor, deliver } = await install({ url: `${ORIGIN}/auth` });
  await addAccount();
  await signIn();
  await visitor().submit('/forgot-password', { email: 'ann@example.com' });
  const mailed = linkIn((await deliver())[0]);
  for (const browser of [visitor(), await administrator()]) {
    const found = new Set([mailed, `${ORIGIN}/auth`, `${ORIGIN}/auth/`, `${ORIGIN}/auth/admin`]);
    for (const address of found) {
      expect(address).toMatch(/^http:\/\/localhost:8420\/auth(?:\/|$)/);
      const { status, html, location } = await browser.get(address);
      expect(status, address).toBeLessThan(400);
      if (location) found.add(location);
      for (const [, target] of html.matchAll(/ (?:href|src|action)="([^"#]+)"/g)) {
        found.add(new URL(target.replaceAll('&amp;', '&'), address).href);
      }
    }
    expect(found.size).toBeGreaterThan(10);
  }
  expect((await visitor().get(`${ORIGIN}/login`)).status).toBe(404);
  expect((await visitor().get(`${ORIGIN}/healthz`)).status).toBe(200);
});

test('renamed pages are used in redirects and in mail', async () => {
  const { addAccount, visitor, deliver } = await install({ paths: { login: '/enter', link: '/go/{token}' } });
  await addAccount();
  const browser = visitor();
  expect((await browser.get('/')).location).toBe(`${ORIGIN}/enter`);
  await browser.submit('/login/link', { email: 'ann@example.com' });
  const link = linkIn((await deliver())[0]);
  expect(link).toContain('/go/');
  expect((await browser.submit(link)).status).toBe(303);
});

test('two pages at one path stop start-up', async () => {
  await expect(install({ paths: { login: '/account' } })).rejects.toThrow('two pages are at /account');
});
