import { addClient, relyingParty } from '../rig/openid.js';
import { range, scatteredOver } from '../rig/people.js';
import { plan } from '../rig/plan.js';
import { startPostern } from '../rig/postern.js';
import { serveScript } from '../rig/processes.js';
import { number, percent, printTable } from '../rig/report.js';
import { interleave, median, millisecondsOf, rateRatio, ratesOf } from '../rig/rounds.js';
import { seededCopy } from '../rig/seed-postern.js';

/** In their order: each takes what the one before it returned. */
const STEPS = { exchange: 'Code exchange', refresh: 'Refresh', userinfo: 'Userinfo' };
/** The memory adapter forgets all but its last 1,000 entries, and a sign-in makes about eight. */
const BATCH = 96;
const AT_ONCE = 8;

async function mapAtOnce(items, work) {
  const [queue, results] = [items.entries(), []];
  await Promise.all(
    range(AT_ONCE).map(async () => {
      for (const [at, item] of queue) results[at] = await work(item);
    }),
  );
  return results;
}

/** A code and a refresh token work once, so wrk cannot repeat them. This process sends batches of fresh ones. */
function roundOf(server, client, { sessionCheckAt }) {
  const app = relyingParty(server, client);
  let signedIn = 0;
  return async () => {
    const spent = Object.keys(STEPS).map((step) => ({ step, ms: 0, cpuUs: 0 }));
    const [first, until] = [signedIn, performance.now() + plan.seconds * 1000];
    for (; performance.now() < until; signedIn += BATCH) {
      const people = range(BATCH).map((offset) => scatteredOver(plan.accounts, signedIn + offset));
      let held = await mapAtOnce(people, (index) => app.authorize(index, sessionCheckAt(index).headers));
      for (const total of spent) {
        total.cpuUs -= server.cpuUs();
        total.ms += await millisecondsOf(async () => {
          held = await mapAtOnce(held, app[total.step]);
        });
        total.cpuUs += server.cpuUs();
      }
    }
    const count = signedIn - first;
    return spent.map(({ ms, cpuUs }) => ({ perSecond: (count * 1000) / ms, cpuUs: cpuUs / count }));
  };
}

/** Postern's token and userinfo endpoints, beside the library that they are built on with nothing stored. */
export default async function measure() {
  const seeded = await seededCopy();
  const client = await addClient(seeded);
  const postern = await startPostern(seeded.settings);
  const peer = await serveScript('oidc-provider.js', { CLIENT: JSON.stringify(client) });
  const rounds = await interleave({
    own: roundOf(postern, client, seeded),
    peer: roundOf(peer, client, seeded),
  });
  for (const server of [postern, peer]) await server.stop();

  printTable(
    'OpenID Connect requests per second, on SQLite',
    ['Request', 'Postern', '`oidc-provider` in memory', 'Ratio', 'CPU each, µs'],
    Object.values(STEPS).map((name, at) => {
      const both = [rounds.own, rounds.peer].map((results) => results.map((steps) => steps[at]));
      return [
        name,
        ...both.map((results) => number(median(ratesOf(results)))),
        percent(rateRatio(...both)),
        both.map((results) => number(median(results.map(({ cpuUs }) => cpuUs)))).join(' against '),
      ];
    }),
  );
}
