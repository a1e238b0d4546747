import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { confirm, interleave, rate } from '../rig/load.js';
import { range } from '../rig/people.js';
import { startPostern } from '../rig/postern.js';
import { newFolder, serveScript } from '../rig/processes.js';
import { number, percent, printTable, times } from '../rig/report.js';
import { seedBetterAuth, withCachedSessions } from '../rig/seed-better-auth.js';
import { seedPostern } from '../rig/seed-postern.js';

const ACCOUNTS = 100_000;
/** By then Node has given back what it needed only to start. */
const IDLE_MS = 40_000;
const wanted = { status: 200, text: '@example.com' };

function loadsOf({ url }, { sessionChecks, proxyChecks, keyChecks }, suffix = '') {
  return {
    [`Postern, \`/api/session\`${suffix}`]: { url, requests: sessionChecks, wanted },
    [`Postern, \`/verify/caddy\`${suffix}`]: {
      url,
      requests: proxyChecks,
      wanted: { ...wanted, header: 'Remote-Email' },
    },
    [`Postern, API key${suffix}`]: { url, requests: keyChecks, wanted: { status: 200, text: '"service"' } },
  };
}

/** Session checks on SQLite against Better Auth and a bare server, and the memory that they take. */
export default async function measure() {
  const seeded = await seedPostern({ accounts: ACCOUNTS });
  const seededLarge = await seedPostern({ accounts: ACCOUNTS, sessions: 1_000_000 });
  const DATABASE = join(newFolder(), 'better-auth.db');
  const peerChecks = await seedBetterAuth(DATABASE, ACCOUNTS);

  const bare = await serveScript('bare.js');
  const least = await serveScript('least.js', { DATABASE: join(seeded.settings.dataDir, 'postern.db') });
  const peer = await serveScript('better-auth.js', { DATABASE });
  const cachingPeer = await serveScript('better-auth.js', { DATABASE, COOKIE_CACHE: true });
  const postern = await startPostern(seeded.settings);
  const large = await startPostern(seededLarge.settings);
  await sleep(IDLE_MS);
  const idle = [postern.residentMib(), peer.residentMib()];

  const [own, ownLarge] = [loadsOf(postern, seeded), loadsOf(large, seededLarge, ', 1,000,000 sessions')];
  const constant = seeded.sessionChecks.map((request) => ({ ...request, about: '"ok"' }));
  const loads = {
    'Bare `node:http`': { url: bare.url, requests: constant, wanted: { status: 200, text: '"ok"' } },
    'Bare, with one hash and one join': { url: least.url, requests: seeded.sessionChecks, wanted },
    'Better Auth': { url: peer.url, requests: peerChecks, wanted },
    'Better Auth, cookie cache': {
      url: cachingPeer.url,
      requests: await withCachedSessions(cachingPeer.url, peerChecks),
      wanted,
    },
    ...own,
    ...ownLarge,
  };
  for (const load of Object.values(loads)) await confirm(load);

  // Read as each server's own load ends, before it has had time to give memory back.
  const loaded = new Map();
  const measureOf = (load) => async () => {
    const result = await rate(load);
    const server = [postern, peer].find(({ url }) => url === load.url);
    if (server) loaded.set(server, server.residentMib());
    return result;
  };
  const rates = await interleave(
    Object.fromEntries(Object.entries(loads).map(([name, load]) => [name, measureOf(load)])),
  );
  const heaps = [await large.heapMib(), await postern.heapMib()];
  // Last, since it fills the caches that the figures for memory would otherwise include.
  const everyone = { url: postern.url, requests: range(ACCOUNTS).map(seeded.sessionCheckAt), wanted };
  rates['Postern, `/api/session`, first use of each in a minute'] = await rate(everyone);
  const discovery = { path: '/.well-known/openid-configuration', about: '"issuer"' };
  await confirm({ url: postern.url, requests: [discovery], wanted });
  const withProvider = 'Postern, `/api/session`, once OpenID Connect is in use';
  Object.assign(rates, await interleave({ [withProvider]: () => rate(own['Postern, `/api/session`']) }));
  for (const server of [bare, least, peer, cachingPeer, postern, large]) await server.stop();

  printTable(
    'Session checks on SQLite, with 100,000 sessions stored unless stated',
    ['Server', 'A second', 'Of bare', 'Against Better Auth', 'Of the rate at 100,000'],
    Object.entries(rates).map(([name, value]) => [
      name,
      number(value),
      percent(value, rates['Bare `node:http`']),
      times(value, rates['Better Auth']),
      name in ownLarge ? percent(value, rates[name.replace(', 1,000,000 sessions', '')]) : '',
    ]),
  );
  const row = (name, [ours, other]) => [name, number(ours, 1), number(other, 1), times(ours, other)];
  printTable(
    'Memory, in MiB',
    ['Measure', 'First', 'Second', 'Ratio'],
    [
      row('Resident when idle: Postern, Better Auth', idle),
      row('Resident after the load: Postern, Better Auth', [loaded.get(postern), loaded.get(peer)]),
      row("Postern's live heap: 1,000,000 sessions, 100,000", heaps),
    ],
  );
}
