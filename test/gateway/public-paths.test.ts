import { posix } from 'node:path';
import { unescape as decodeLeniently } from 'node:querystring';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { identityIn, installApps, NOBODY, WIKI } from './proxied.js';

const wiki = { publicPaths: ['/health', '/static/*'] };
const words = (text) => text.trim().split(/\s+/);

const OPEN = words(`
  /health /health?full=1 /health?/../admin /static/ /static/app.css /static/a/b/ /static/.well-known
  /static/a..b /static/caf%C3%A9.png /static/a%20b.css`);

const CLOSED = words(String.raw`
  / /healthz /health/ /health/x /HEALTH /%68ealth /health;x /health%00 /health%3F /health#/../admin
  /static /staticky /Static/x //static/x /./static/x /x/../static/x /admin?/static/x /admin#/static/x
  /static/.. /static/../admin /static/./x /static//x /static/%2e%2e/admin /static/.%2E/admin
  /static/%252e%252e/admin /static/..%2fadmin /static/..%5Cadmin /static/..\admin /static/..;/admin
  /static/..%3b/admin /static/..%20/admin /static/.%09./admin /static/.../admin /static/..%00/admin
  /static/%c0%ae%c0%ae/admin /static/%u002e%u002e/admin /static/%EF%BC%8E%EF%BC%8E/admin
  /static/%E2%80%A5/admin /static/..%EF%BC%8Fadmin /static/..#/admin /static/% /static/é
  /static/..+/admin /static/.%E2%80%8B./admin`);

test.each(['nginx', 'traefik'])(
  'behind %s, only plain spellings of a public path are open',
  async (proxy) => {
    const { check } = await installApps({ proxy, wiki });
    const opened = [];
    for (const path of [...OPEN, ...CLOSED]) if ((await check(WIKI + path)).ok) opened.push(path);
    expect(opened).toEqual(OPEN);
  },
);

test('whatever is let through stays public however an app reads its path', async () => {
  const { check } = await installApps({ wiki });
  const steps = [
    decodeLeniently,
    (path) => path.normalize('NFKC'),
    (path) => path.replaceAll('\\', '/'),
    (path) => path.replace(/;[^/]*/g, ''),
    (path) => path.replace(/[\0?#].*/s, ''),
    (path) => path.replace(/ +(?=\/|$)/g, ''),
    (path) => new URL(WIKI + path).pathname,
  ];
  const pieces = words(
    String.raw`/ / / .. .. . a admin %2e %2E%2e %252e %2f %5c \ ; %3b %00 %09 %20 # ? %EF%BC%8E`,
  );
  let opened = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom('/static/', '/static/', '/static', '/health'),
      fc.array(fc.constantFrom(...pieces), { maxLength: 5 }),
      fc.array(fc.constantFrom(...steps), { maxLength: 5 }),
      async (start, rest, reading) => {
        const uri = start + rest.join('');
        if (!(await check(WIKI + uri)).ok) return;
        opened++;
        const read = reading.reduce((path, step) => step(path), uri.split('?')[0]);
        expect(posix.normalize(read)).toMatch(/^\/health$|^\/static\//);
      },
    ),
    { seed: 5, numRuns: 2000 },
  );
  expect(opened).toBeGreaterThan(200);
});

test('a public path names those who are signed in, and nobody else', async () => {
  const { check, inWiki } = await installApps({ wiki });
  const cookie = (await inWiki()).cookieFor(WIKI);
  expect(identityIn((await check(`${WIKI}/health`, { cookie })).headers).user).toBe('ann');
  expect(identityIn((await check(`${WIKI}/health`, { 'remote-user': 'ann' })).headers)).toEqual(NOBODY);
});

test("Postern's own paths never reach the app, even if everything is public", async () => {
  const { check } = await installApps({ wiki: { publicPaths: ['/*'] } });
  expect((await check(`${WIKI}/anything`)).status).toBe(200);
  expect((await check(`${WIKI}/.postern/anything`)).status).toBe(403);
  expect((await check(`${WIKI}/.postern/callback?code=x`)).status).toBe(302);
});

test('a rule that is not itself a plain path is refused', async () => {
  const { change } = await installApps();
  for (const rule of ['', ...words('* static/* /static* /*/x /*.css /a/../b /a?b /a//b /é /a%2Fb')]) {
    await expect(change({ publicPaths: [rule] }), rule).rejects.toMatchObject({
      code: 'public_path_invalid',
    });
  }
});
