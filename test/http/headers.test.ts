import { expect, test } from 'vitest';
import { install, linkIn, PASSWORD } from '../support/installation.js';

const CREDENTIALS = { identifier: 'ann@example.com', password: PASSWORD };

test('pages, redirects, refusals and JSON all carry the security headers', async () => {
  const browser = await (await install({ url: 'https://id.example.com' })).administrator();
  for (const path of ['/', '/account', '/admin', '/api/session', '/link/x', '/nowhere', '/healthz']) {
    const headers = Object.fromEntries((await browser.get(path)).headers);
    expect(headers).toMatchObject({
      'content-security-policy': expect.stringMatching(/default-src 'none'.*frame-ancestors 'none'/),
      'x-frame-options': 'DENY',
      'x-content-type-options': 'nosniff',
      'strict-transport-security': 'max-age=31536000',
      'referrer-policy': 'strict-origin-when-cross-origin',
      'x-xss-protection': '0',
      'cache-control': 'no-store',
    });
    expect(headers['content-security-policy']).not.toContain('unsafe');
  }
});

test('only assets may be cached, and plain http gets no HSTS', async () => {
  const { headers } = await (await install()).visitor().get('/assets/postern.css');
  expect(headers.get('cache-control')).toContain('immutable');
  expect([headers.get('set-cookie'), headers.get('strict-transport-security')]).toEqual([null, null]);
});

test.each([
  [{}, 'postern', ''],
  [{ cookiePrefix: 'wiki' }, 'wiki', ''],
  [{ url: 'https://example.com/auth' }, '__Host-postern', '; Secure'],
])('with %j the cookies are host-only, HttpOnly and Lax', async (settings, prefix, secure) => {
  const { addAccount, visitor } = await install(settings);
  await addAccount();
  const { headers } = await visitor().submit('/login', CREDENTIALS);
  expect(headers.getSetCookie().map((line) => line.replace(/=[\w-]{43};/, '=TOKEN;'))).toEqual([
    `${prefix}_browser=TOKEN; Max-Age=${400 * 86_400}; Path=/; HttpOnly; SameSite=Lax${secure}`,
    `${prefix}_session=TOKEN; Max-Age=${90 * 86_400}; Path=/; HttpOnly; SameSite=Lax${secure}`,
  ]);
});

test('on https a session cookie without the prefix is ignored', async () => {
  const { administrator, visitor } = await install({ url: 'https://id.example.com' });
  const token = (await administrator()).cookies.get('__Host-postern_session');
  const status = async (cookie) => (await visitor().get('/api/session', { cookie })).status;
  expect(await status(`postern_session=${token}`)).toBe(401);
  expect(await status(`a={"b":%; flag; __Host-postern_session=${token}; =`)).toBe(200);
});

test('no link or redirect is built from the host that a request names', async () => {
  const { addAccount, visitor, deliver } = await install();
  await addAccount();
  const browser = visitor({ headers: { host: 'other.example', 'x-forwarded-host': 'other.example' } });
  const answer = await browser.submit('http://other.example/forgot-password', { email: 'ann@example.com' });
  expect(answer.location).toBe('http://localhost:8420/forgot-password?sent=1');
  expect(linkIn((await deliver())[0])).toMatch(/^http:\/\/localhost:8420\/reset-password\//);
});

test('HEAD has no body, and a wrong method is told the right ones', async () => {
  const browser = (await install()).visitor();
  expect(await browser.request('/login', { method: 'HEAD' })).toMatchObject({ status: 200, html: '' });
  const { status, headers } = await browser.request('/login', { method: 'DELETE' });
  expect([status, headers.get('allow')]).toEqual([405, 'GET, POST']);
  expect((await browser.get('/api/nowhere')).json().code).toBe('not_found');
});

test('the log has the pattern of a route, and never the token in its path', async () => {
  const { services, visitor, logs } = await install({ logLevel: 'debug' });
  const { url } = await services.setup.issueLink();
  await visitor().get(url);
  await visitor().get(`${url}/mistyped`);
  expect(logs).toMatchObject([{ route: '/setup/{token}' }, { status: 404 }]);
  expect(JSON.stringify(logs)).not.toContain(url.slice(-43));
});
