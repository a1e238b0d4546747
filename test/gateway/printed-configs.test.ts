import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { CONFIG_FORMATS, proxyConfig } from '../../src/auth/apps/proxy-config.js';
import { COMMAND } from '../support/installation.js';
import { freePort } from '../support/ports.js';
import { serve } from '../support/processes.js';
import { installApps, WIKI } from './proxied.js';
import { canRun, runProxy, sendRaw, startApp } from './real-proxies.js';

const JOINTS = [..."-_.!#$%&'*+^`|~"];
const LOOK_ALIKES = [
  ...JOINTS.flatMap((joint) => [
    `Remote${joint}User`,
    `X${joint}Original${joint}URL`,
    `x${joint}rewrite-url`,
    `X-Original${joint}URL`,
  ]),
  'X_Forwarded_Host',
  'X-Forwarded.For',
];

for (const format of CONFIG_FORMATS) {
  describe.skipIf(!canRun(format))(`${format}, for real`, () => {
    test('serves two apps on one host name, and passes on no look-alike of a trusted header', async () => {
      // Postern's own idea of where it listens is wrong, as it is in a container.
      const server = await serve();
      const postern = server.env.POSTERN_LISTEN;
      server.env.POSTERN_LISTEN = `127.0.0.1:${await freePort()}`;
      const apps = [];
      for (const name of ['wiki', 'files']) {
        const [url, { upstream, seen }] = [`http://box.localhost:${await freePort()}`, await startApp(name)];
        const options = ['--url', url, '--upstream', upstream, '--public', '/open'];
        const added = await server.command(['app', 'add', name, ...options]);
        const printed = await server.command([
          'app',
          'config',
          name,
          '--proxy',
          format,
          '--postern',
          postern,
        ]);
        apps.push({ name, url, seen, printed: printed.stdout, warnings: [added.stderr, printed.stderr] });
      }
      const warning = expect.stringContaining(`same host name as wiki (${apps[0].url})`);
      expect(apps.map(({ warnings }) => warnings)).toEqual([
        ['', ''],
        [warning, warning],
      ]);

      const all = (key) => apps.map((app) => app[key]);
      const running = await runProxy(format, all('printed'), all('url'));
      const forged = Object.fromEntries(LOOK_ALIKES.map((name) => [name, 'forged']));
      for (const { name, url, seen } of apps) {
        const sent = { ...forged, 'X-Original-Filename': 'a.txt', cookie: 'postern_session=a; b=1' };
        expect((await sendRaw(url, '/open', sent)).body).toContain(`${name} greets`);
        expect(JSON.stringify(seen)).not.toMatch(/forged|postern/i);
        expect(seen.at(-1).headers).toMatchObject({ 'x-original-filename': 'a.txt', cookie: 'b=1' });
      }
      expect(running.stdout + running.stderr).not.toMatch(/maxResponseBodySize|\bERR\b/);
    });
  });
}

test("Traefik's rule names a port only if the URL does, and TLS follows each side's scheme", async () => {
  const site = await installApps({ wiki: { upstream: 'https://wiki' } });
  const [router] = Object.values(parse(proxyConfig('traefik', site.wiki, site)).http.routers);
  expect(router).toMatchObject({ rule: 'Host(`wiki.example.com`)', tls: {} });
  const { labels } = parse(proxyConfig('traefik-labels', site.wiki, site));
  expect(labels.map((label) => label.split('.').at(-1))).toEqual(
    expect.arrayContaining(['tls=true', 'port=443', 'scheme=https']),
  );
});

test("Postern's address is a host and a port, and nothing that a proxy could read as syntax", async () => {
  const site = await installApps();
  const print = (postern) => proxyConfig('caddy', site.wiki, site, { postern });
  for (const typed of ['postern:8420', ' http://postern:8420/ '])
    expect(print(typed)).toContain('forward_auth postern:8420 {');
  expect(print('[fd00::1]:80')).toContain('forward_auth [fd00::1]:80 {');
  for (const typed of ['', 'postern', 'https://a:1', 'a:0', 'a:65536', 'a:1/auth', 'a:1;', 'a b:1', 'a:1\n}'])
    expect(() => print(typed), typed).toThrow(expect.objectContaining({ code: 'postern_address_invalid' }));
});

test('the console prints labels for a named address, and warns of a shared host name', async () => {
  const { administrator, wiki, services } = await installApps();
  const admin = await administrator();
  const open = (postern) => admin.get(`/admin/apps/${wiki.id}?proxy=traefik-labels&postern=${postern}`);
  expect((await open('postern:8420')).text).toContain('address=http://postern:8420/verify/traefik');
  expect((await open('a;b')).text).toContain('Give the host and port');
  expect((await open('')).text).not.toContain('same host name');
  await services.apps.add({ name: 'Drafts', url: `${WIKI}:8443` }, COMMAND);
  expect((await open('')).text).toContain(`same host name as Drafts (${WIKI}:8443)`);
});
