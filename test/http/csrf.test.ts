import { expect, test } from 'vitest';
import { DAY_MS } from '../../src/base/clock.js';
import { install, PASSWORD } from '../support/installation.js';

const CREDENTIALS = { identifier: 'ann@example.com', password: PASSWORD };

test.each([
  [{}, 303],
  [{ origin: 'http://localhost:8420' }, 303],
  [{ origin: 'null', 'sec-fetch-site': 'same-origin' }, 303],
  [{ origin: 'null' }, 403],
  [{ origin: 'http://localhost:8421' }, 403],
  [{ origin: 'https://localhost:8420' }, 403],
  [{ origin: 'http://localhost:8420.other.example' }, 403],
  [{ 'sec-fetch-site': 'same-site' }, 403],
  [{ 'sec-fetch-site': 'cross-site' }, 403],
])('a script that sends X-CSRF-Token and %j gets %i', async (headers, status) => {
  const browser = await (await install()).administrator();
  const { csrfToken } = await browser.session();
  const init = { method: 'POST', headers: { 'x-csrf-token': csrfToken, ...headers } };
  expect((await browser.request('/logout', init)).status).toBe(status);
});

test('a token from before sign-in is bound to its browser, and is no good for the session', async () => {
  const { addAccount, visitor } = await install();
  await addAccount();
  const [browser, other] = [visitor(), visitor()];
  const { hidden } = await browser.get('/login');
  await other.get('/login');
  expect((await other.post('/login', { ...hidden, ...CREDENTIALS })).heading).toBe(
    'This page is out of date',
  );
  expect((await browser.post('/login', { ...hidden, ...CREDENTIALS })).status).toBe(303);
  expect((await browser.post('/account/name', hidden)).status).toBe(403);
});

test('sign-in pages left open in two tabs both submit, each to its own return address', async () => {
  const { addAccount, visitor, advance } = await install();
  await addAccount();
  const browser = visitor();
  const tabs = [await browser.get('/login?rd=/tab0'), await browser.get('/login?rd=/tab1')];
  await browser.get('/favicon.ico');
  advance(3 * DAY_MS);
  for (const [n, { hidden }] of tabs.entries()) {
    const { location } = await browser.post('/login', { ...hidden, ...CREDENTIALS });
    expect(location).toBe(`http://localhost:8420/tab${n}`);
  }
});

test('a dropped cookie and a wrong host each get a page that names the cause', async () => {
  const browser = (await install()).visitor();
  const { hidden } = await browser.get('/login');
  browser.cookies.clear();
  const dropped = await browser.post('/login', hidden);
  expect(dropped).toMatchObject({ status: 403, heading: 'Your browser dropped a cookie' });
  const elsewhere = await browser.post('/login', hidden, { origin: 'http://192.0.2.7:8420' });
  expect(elsewhere.text).toContain('another address than http://localhost:8420');
  expect(elsewhere.links).toEqual(['http://localhost:8420/login']);
});
