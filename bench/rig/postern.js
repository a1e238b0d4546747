import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { SOMEONE } from './load.js';
import { CORES, freePort, run, serve } from './processes.js';

export const URL = 'https://auth.example.com';
export const SESSION_COOKIE = '__Host-postern_session';

export const MAIN = join(import.meta.dirname, '../../dist/cli/main.js');
const PROBE = ['--expose-gc', '--import', join(import.meta.dirname, '../servers/heap-probe.js')];
const OTHER_SQLITE = ['--import', join(import.meta.dirname, '../servers/other-sqlite.js')];

/** The defaults, behind a proxy that ends TLS. */
export function environmentOf({ dataDir, databaseUrl, redisUrl, secret }) {
  return {
    PATH: process.env.PATH,
    POSTERN_URL: URL,
    POSTERN_TRUSTED_PROXIES: '127.0.0.1',
    POSTERN_DATA_DIR: dataDir,
    POSTERN_SECRET: secret,
    POSTERN_DATABASE_URL: databaseUrl,
    POSTERN_REDIS_URL: redisUrl,
  };
}

export function runCommand(settings, ...args) {
  return run(CORES.server, [process.execPath, MAIN, ...args], { env: environmentOf(settings) });
}

/** `sqliteAddon` is for a `node` other than this one. */
export async function startPostern(
  settings,
  { cores = CORES.server, node = process.execPath, sqliteAddon } = {},
) {
  const port = await freePort();
  const flags = [...PROBE, ...(sqliteAddon ? OTHER_SQLITE : [])];
  const server = await serve(cores, [node, ...flags, MAIN, 'serve'], port, {
    env: { ...environmentOf(settings), POSTERN_LISTEN: `127.0.0.1:${port}`, SQLITE_ADDON: sqliteAddon },
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  while (!(await fetch(`${server.url}/readyz`)).ok) await sleep(50);
  // A server in use has shown a page, and that must not be what makes it slower.
  await openForms(server.url);
  return {
    ...server,
    async heapMib() {
      server.child.send('heap');
      return (await once(server.child, 'message'))[0] / 2 ** 20;
    },
  };
}

/** A load for each kind of check, by its name in the tables. */
export function checksOf(server, { sessionChecks, proxyChecks, keyChecks }) {
  return {
    '`/api/session`': { server, requests: sessionChecks, wanted: SOMEONE },
    '`/verify/caddy`': { server, requests: proxyChecks, wanted: { ...SOMEONE, header: 'Remote-Email' } },
    'API key': { server, requests: keyChecks, wanted: { status: 200, text: '"service"' } },
  };
}

/** What a browser has once it has opened the sign-in page: a way to post any form that needs no session. */
export async function openForms(url) {
  const page = await fetch(`${url}/login`);
  const cookie = page.headers.getSetCookie()[0].split(';')[0];
  const [, csrf_token] = /name="csrf_token" value="([^"]+)"/.exec(await page.text());
  return (path, fields, clientAddress) => ({
    method: 'POST',
    path,
    headers: {
      cookie,
      origin: URL,
      'content-type': 'application/x-www-form-urlencoded',
      'x-forwarded-for': clientAddress,
    },
    body: String(new URLSearchParams({ csrf_token, ...fields })),
  });
}
