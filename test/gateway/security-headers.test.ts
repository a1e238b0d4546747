import { once } from 'node:events';
import { createServer } from 'node:http';
import { describe, expect, onTestFinished, test } from 'vitest';
import { CONFIG_FORMATS, proxyConfig } from '../../src/auth/apps/proxy-config.js';
import { sessionClient } from '../api/client.js';
import { COMMAND, install } from '../support/installation.js';
import { freePort } from '../support/ports.js';
import { serve } from '../support/processes.js';
import { canRun, runProxy, sendRaw } from './real-proxies.js';

const EVERYWHERE = { 'x-content-type-options': 'nosniff', 'x-xss-protection': '0' };
const ADDED = {
  ...EVERYWHERE,
  'content-security-policy': "object-src 'none'; base-uri 'self'",
  'x-frame-options': 'SAMEORIGIN',
  'referrer-policy': 'strict-origin-when-cross-origin',
};
const STRICTER = {
  'content-security-policy': "default-src 'none'",
  'x-frame-options': 'DENY',
  'referrer-policy': 'no-referrer',
};

async function startApp() {
  const server = createServer(({ url }, response) =>
    response.writeHead(url === '/open/lost' ? 404 : 200, url === '/open/strict' ? STRICTER : {}).end(),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

for (const format of CONFIG_FORMATS) {
  describe.skipIf(!canRun(format))(`${format}, for real`, () => {
    test('adds the security headers that an app lacks, and keeps its own', async () => {
      const server = await serve();
      const url = `http://wiki.localhost:${await freePort()}`;
      const options = ['--url', url, '--upstream', await startApp(), '--public', '/open/*'];
      await server.command(['app', 'add', 'wiki', ...options]);
      const { stdout } = await server.command([
        'app',
        'config',
        'wiki',
        '--proxy',
        format,
        '--security-headers',
      ]);
      await runProxy(format, stdout, url);

      const expected = format.startsWith('traefik') ? EVERYWHERE : ADDED;
      expect(await sendRaw(url, '/open/page')).toMatchObject({ status: 200, headers: expected });
      expect(await sendRaw(url, '/open/lost')).toMatchObject({ status: 404, headers: expected });
      expect((await sendRaw(url, '/open/strict')).headers).toMatchObject({ ...EVERYWHERE, ...STRICTER });
    });
  });
}

test('a configuration has security headers only when the console or the API is asked for them', async () => {
  const site = await install();
  const { id } = await site.services.apps.add({ name: 'wiki', url: 'https://wiki.example.com' }, COMMAND);
  const browser = await site.administrator();
  const call = await sessionClient(browser);
  for (const format of CONFIG_FORMATS) {
    const byApi = async (query) =>
      (await call('GET', `/apps/wiki/config?proxy=${format}${query}`)).body.config;
    const byPage = async (query) => (await browser.get(`/admin/apps/${id}?proxy=${format}${query}`)).html;
    for (const text of [await byApi(''), await byApi('&securityHeaders=false'), await byPage('')])
      expect(text).not.toContain('max-age');
    for (const text of [await byApi('&securityHeaders=true'), await byPage('&security_headers=on')])
      expect(text).toContain('max-age=31536000');
  }
  expect((await call('GET', '/apps/wiki/config?proxy=nginx&securityHeaders=perhaps')).status).toBe(400);
});

test("a proxy's HSTS covers subdomains only under Postern's own host name", async () => {
  const site = await install({
    url: 'https://example.com',
    strictTransportSecurity: { includeSubDomains: true },
  });
  const hstsOf = async (url) => {
    const app = await site.services.apps.add({ name: url.slice(7), url }, COMMAND);
    return /max-age[^"]*/.exec(proxyConfig('caddy', app, site, { securityHeaders: true }))?.[0];
  };
  expect(await hstsOf('https://wiki.example.com')).toBe('max-age=31536000; includeSubDomains');
  expect(await hstsOf('https://notexample.com')).toBe('max-age=31536000');
  expect(await hstsOf('http://wiki.localhost')).toBeUndefined();
});
