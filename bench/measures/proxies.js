import { FILTER_HEADER } from '../../dist/auth/apps/own-credentials.js';
import { startCeiling } from '../rig/ceiling.js';
import { confirm, SOMEONE, underLoad } from '../rig/load.js';
import { personAt, spreadOver } from '../rig/people.js';
import { plan } from '../rig/plan.js';
import { runCommand, startPostern } from '../rig/postern.js';
import { CORES, freePort } from '../rig/processes.js';
import { startProxy } from '../rig/proxies.js';
import { number, percent, printTable } from '../rig/report.js';
import { interleave, median, rateRatio, ratesOf } from '../rig/rounds.js';
import { ACTOR, appCookieAt, seededCopy, withInstance } from '../rig/seed-postern.js';

const NAMES = { nginx: 'nginx', caddy: 'Caddy' };
const FILLER = '<p>A line of a small page.</p>'.repeat(32);

/** The app is another nginx, so that it takes as little of the two cores as an app can. */
async function startApp() {
  const port = await freePort();
  const page = `default_type text/html; return 200 "<h1>$http_remote_email</h1>${FILLER}";`;
  return startProxy('nginx', `server { listen ${port}; location / { ${page} } }`, port);
}

async function addSite(settings, upstream) {
  const port = await freePort();
  const host = `127.0.0.1:${port}`;
  return withInstance(settings, async (instance) => {
    const app = await instance.services.apps.add(
      { name: `app ${port}`, url: `http://${host}`, upstream },
      ACTOR,
    );
    const requests = spreadOver(plan.accounts).map((index) => ({
      path: `/pages/${index}`,
      headers: { host, cookie: appCookieAt(instance, app, index) },
      about: personAt(index).email,
    }));
    return { app, port, requests };
  });
}

/** What either proxy asks Postern. Each endpoint reads its own proxy's headers. */
function questionOf(proxy, { app, requests: [, { path, headers }] }) {
  return {
    path: `/verify/${proxy}`,
    headers: {
      cookie: headers.cookie,
      'x-original-url': app.url + path,
      'x-forwarded-proto': 'http',
      'x-forwarded-host': headers.host,
      'x-forwarded-uri': path,
      ...(proxy === 'nginx' && { [FILTER_HEADER]: '1' }),
    },
  };
}

async function loadThrough(proxy, settings, { app, port, requests }, asked) {
  const flags = ['--proxy', proxy, '--postern', asked.url];
  const printed = await runCommand(settings, 'app', 'config', app.name, ...flags);
  return { server: await startProxy(proxy, printed, port), requests, wanted: SOMEONE, cores: CORES.both };
}

/** A page of 1 KB through each proxy as `postern app config` sets it up, with both cores for everything. */
export default async function measure() {
  const { settings } = await seededCopy();
  const upstream = await startApp();
  const postern = await startPostern(settings, { cores: CORES.both });
  const rows = [];
  for (const [proxy, name] of Object.entries(NAMES)) {
    const site = await addSite(settings, upstream.url);
    const real = await loadThrough(proxy, settings, site, postern);
    await confirm(real);
    const ceiling = await startCeiling(postern, questionOf(proxy, site), CORES.both);
    const fixed = await loadThrough(proxy, settings, await addSite(settings, upstream.url), ceiling);
    const { own, constant } = await interleave({
      own: () => underLoad(real),
      constant: () => underLoad(fixed),
    });
    for (const server of [real.server, fixed.server, ceiling]) await server.stop();
    const rates = [constant, own].map((results) => number(median(ratesOf(results))));
    rows.push([name, ...rates, percent(rateRatio(own, constant))]);
  }
  for (const server of [postern, upstream]) await server.stop();
  printTable(
    'Pages per second through a proxy, on SQLite and both cores',
    ['Proxy', 'Asking a constant 200', 'Asking Postern', 'Ratio'],
    rows,
  );
}
