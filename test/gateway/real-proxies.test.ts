import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ADA, BEN, signIn } from '../browser/steps.js';
import { arriveAt, inChromium, press, reach } from '../support/chromium.js';
import { temporaryFolder } from '../support/databases.js';
import { freePort } from '../support/ports.js';
import { QUICK, serve, start } from '../support/processes.js';
import { programs } from '../support/programs.js';
import { runProxy, sendRaw, startApp, startProxy } from './real-proxies.js';

/** The proxies have placeholders of their own, which a name must not be taken for. */
const ODD_NAME = 'Ada {env.HOME} $host';

const FORGED = [
  ...['User', 'Name', 'Email', 'Groups'].flatMap((name) =>
    ['-', '_', '.'].map((joint) => `Remote${joint}${name}`),
  ),
  'X-Original-URL',
  'X-Rewrite-URL',
];
const SPELLINGS = [(name) => name, (name) => name.toLowerCase(), (name) => name.toUpperCase()];

/** Ada may enter both apps, and Ben only the wiki. */
async function twoAppsBehind(proxy, prefix) {
  const server = await serve({ prefix, env: { ...QUICK, POSTERN_TRUSTED_PROXIES: '127.0.0.1' } });
  const add = ({ email, password }, ...more) =>
    server.command(['user', 'add', email, '--password-stdin', ...more], password);
  await add(ADA, '--username', 'ada', '--name', ODD_NAME, '--group', 'staff');
  await add(BEN, '--username', 'ben');

  const port = await freePort();
  async function protect(name, ...rules) {
    const [url, { upstream, seen }] = [`http://${name}.localhost:${port}`, await startApp(name)];
    await server.command(['app', 'add', name, '--url', url, '--upstream', upstream, ...rules]);
    return { url, seen, printed: (await server.command(['app', 'config', name, '--proxy', proxy])).stdout };
  }
  const [wiki, files] = [
    await protect('wiki', '--public', '/static/*'),
    await protect('files', '--group', 'staff'),
  ];
  await runProxy(proxy, [wiki.printed, files.printed], [wiki.url, files.url]);
  return { server, wiki, files };
}

async function appCookieOf(page, { url }) {
  const { name, value } = (await page.context().cookies(url)).find((one) => one.name.includes('_app_'));
  return { name, value, cookie: `${name}=${value}` };
}

function firstMessage(page, { url }) {
  return page.evaluate(
    (address) =>
      new Promise((resolve) => {
        const socket = new WebSocket(address);
        socket.onmessage = ({ data }) => resolve(data);
        socket.onerror = () => resolve('refused');
      }),
    `${url.replace('http', 'ws')}/live`,
  );
}

for (const proxy of ['nginx', 'caddy', 'traefik']) {
  describe.skipIf(!programs[proxy].path)(`real ${proxy}`, () => {
    inChromium('with the printed configuration', (newPage) => {
      test('one sign-in opens two apps, nothing forged reaches them, and one sign-out ends both', async () => {
        const { server, wiki, files } = await twoAppsBehind(proxy);
        const page = await newPage();

        const deepLink = `${wiki.url}/a%2Fb/caf%C3%A9?q=1+2&next=%2Fx%3Fy&origin=x`;
        await page.goto(deepLink);
        await signIn(page, ADA);
        await page.waitForURL((url) => url.href === deepLink);
        await reach(page, 'wiki greets ada');
        await page.goto(`${files.url}/report?year=2030#top`);
        await reach(page, 'files greets ada');
        expect(page.url()).toBe(`${files.url}/report?year=2030#top`);
        expect(await firstMessage(page, files)).toBe('ada');
        expect(JSON.stringify([wiki.seen, files.seen])).not.toMatch(/postern_|\.postern/);

        const [atWiki, atFiles] = [await appCookieOf(page, wiki), await appCookieOf(page, files)];
        const { cookie } = atWiki;
        for (const spell of SPELLINGS) {
          const forged = Object.fromEntries(FORGED.map((name) => [spell(name), ['forged', 'forged']]));
          expect((await sendRaw(wiki.url, '/', forged)).status).toBe(401);
          expect((await sendRaw(wiki.url, '/static/x', forged)).status).toBe(200);
          expect(wiki.seen.at(-1).headers['remote-user'] ?? '').toBe('');
          expect((await sendRaw(wiki.url, '/', { ...forged, cookie })).status).toBe(200);
          expect(wiki.seen.at(-1).headers).toMatchObject({
            'remote-user': 'ada',
            'remote-name': ODD_NAME,
            'remote-email': ADA.email,
            'remote-groups': 'staff',
          });
        }
        expect(JSON.stringify(wiki.seen)).not.toMatch(/forged|\{http\./);

        const claimsPublic = { 'X-Original-URL': `${wiki.url}/static/x`, 'X-Forwarded-Uri': '/static/x' };
        for (const path of [
          '/private',
          '/static/../private',
          '/static/%2e%2e/private',
          '/static/..;/private',
        ]) {
          expect((await sendRaw(wiki.url, path, claimsPublic)).status, path).toBe(401);
        }
        await sendRaw(wiki.url, '/static/elsewhere', { host: 'other.localhost' });
        expect(wiki.seen.map(({ url }) => url)).not.toContain('/static/elsewhere');
        await sendRaw(wiki.url, `${wiki.url}/static/absolute`, { host: new URL(files.url).host });
        expect(wiki.seen.at(-1)).toMatchObject({
          url: '/static/absolute',
          headers: { host: new URL(wiki.url).host },
        });

        const stolen = { cookie: `${cookie}; ${atFiles.name}=${atWiki.value}` };
        const claimsWiki = { 'X-Original-URL': `${wiki.url}/`, 'X-Forwarded-Host': new URL(wiki.url).host };
        expect((await sendRaw(files.url, '/', { ...stolen, ...claimsWiki })).status).toBe(401);
        const asSession = { cookie: `${cookie}; postern_session=${atWiki.value}` };
        expect((await sendRaw(server.url, '/api/session', asSession)).status).toBe(401);

        const own = { cookie: `mine=1; ${cookie}`, authorization: 'Basic YTpi' };
        const upload = 'x'.repeat(200_000);
        expect(await sendRaw(wiki.url, '/own-sign-in', own, upload)).toMatchObject({
          status: 401,
          headers: { 'www-authenticate': 'Basic realm="own"', 'set-cookie': ['a=1', 'b=2'] },
        });
        expect(wiki.seen.at(-1)).toMatchObject({ headers: { ...own, cookie: 'mine=1' }, body: upload });

        const otherTab = await page.context().newPage();
        await otherTab.goto(wiki.url);
        await press(page, 'Leave');
        await reach(page, 'Sign out?');
        await press(page, 'Sign out');
        await page.waitForURL(/\/login\?/);
        expect(await firstMessage(otherTab, wiki)).toBe('refused');
        expect((await sendRaw(wiki.url, '/', { cookie })).status).toBe(401);
        expect((await sendRaw(files.url, '/', { cookie: atFiles.cookie })).status).toBe(401);

        await signIn(page, BEN);
        await arriveAt(page, 'You do not have access');
        await page.goto(wiki.url);
        await reach(page, 'wiki greets ben');
        expect(JSON.stringify(files.seen)).not.toContain('"ben"');

        const reached = wiki.seen.filter(({ url }) => url === '/').length;
        server.child.kill('SIGKILL');
        await server.finished();
        expect((await sendRaw(wiki.url, '/', { cookie })).status).toBeGreaterThanOrEqual(500);
        expect(wiki.seen.filter(({ url }) => url === '/')).toHaveLength(reached);
      });

      test('a long address is reached without JavaScript, with Postern under a path', async () => {
        const { server, wiki } = await twoAppsBehind(proxy, '/auth');
        const page = await newPage({ javaScriptEnabled: false });
        const address = `${wiki.url}/search?${'a=%2F&'.repeat(200)}`;
        await page.goto(address);
        await signIn(page, BEN);
        await page.waitForURL((url) => url.href === address);
        await reach(page, 'wiki greets ben');
        await page.goto(`${server.url}/apps/open?rd=${wiki.url}`, { waitUntil: 'commit' });
        await page.waitForURL(`${wiki.url}/`);
      });
    });
  });
}

for (const proxy of ['nginx', 'caddy']) {
  describe.skipIf(!programs[proxy].path)(`real ${proxy}`, () => {
    test('takes the configuration of an https app', async () => {
      const server = await serve({ env: QUICK });
      await server.command(['app', 'add', 'wiki', '--url', `https://wiki.localhost:${await freePort()}`]);
      const { stdout } = await server.command(['app', 'config', 'wiki', '--proxy', proxy]);
      // nginx reads the certificate even to check the syntax, so that one folder is replaced.
      const folder = temporaryFolder();
      await start('openssl', [
        ...'req -x509 -newkey ed25519 -nodes -subj /CN=wiki.localhost'.split(' '),
        ...['-keyout', join(folder, 'privkey.pem'), '-out', join(folder, 'fullchain.pem')],
      ]).finished();
      const printed = stdout.replaceAll('/etc/letsencrypt/live/wiki.localhost', folder);
      const { code, stderr } = await startProxy(proxy, printed, 'check').finished();
      expect([code, stdout], stderr).toEqual([0, expect.stringContaining('# https://wiki.localhost')]);
    });
  });
}
