import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { SOMEONE, underLoad } from '../rig/load.js';
import { addressOf, PASSWORD, personAt, spreadOver } from '../rig/people.js';
import { plan } from '../rig/plan.js';
import { openForms, startPostern } from '../rig/postern.js';
import { CORES, run } from '../rig/processes.js';
import { number, percent, printTable, RATE_HEADINGS } from '../rig/report.js';
import { interleave, median, rateRatio, ratesOf } from '../rig/rounds.js';
import { seededCopy } from '../rig/seed-postern.js';

/** Lets the server finish the hashes that were waiting when a load stopped. */
const SETTLE_MS = 2000;

/** The passwords are right, since limits would soon spare the server the hashing of wrong ones. */
async function signIns(server, connections) {
  const post = await openForms(server.url);
  const requests = spreadOver(plan.accounts - 1).map((index) =>
    post('/login', { identifier: personAt(index + 1).email, password: PASSWORD }, addressOf(index)),
  );
  return {
    server,
    requests,
    connections,
    timeout: '10s',
    wanted: { status: 303, text: '/account', header: 'location' },
  };
}

async function againstRawHashing({ settings, passwordHash }) {
  const postern = await startPostern(settings);
  const load = await signIns(postern, 8);
  const script = join(import.meta.dirname, '../servers/raw-argon2.js');
  const rates = await interleave({
    raw: async () =>
      JSON.parse(await run(CORES.server, [process.execPath, script, passwordHash, PASSWORD, plan.seconds])),
    signIns: () => underLoad(load).finally(() => sleep(SETTLE_MS / 4)),
  });
  await postern.stop();
  return rates;
}

async function underFlood({ settings, sessionChecks }) {
  const postern = await startPostern(settings, { cores: CORES.both });
  const checks = { server: postern, requests: sessionChecks, wanted: SOMEONE, cores: CORES.both };
  const flood = { ...(await signIns(postern, 50)), cores: CORES.both };
  const rates = await interleave({
    quiet: () => underLoad(checks),
    async flooded() {
      const [result] = await Promise.all([
        sleep(1000).then(() => underLoad(checks)),
        underLoad(flood, plan.seconds + 2),
      ]);
      await sleep(SETTLE_MS);
      return result;
    },
  });
  await postern.stop();
  return rates;
}

/** Password sign-ins against bare hashing, and what a flood of them leaves for session checks. */
export default async function measure() {
  const seeded = await seededCopy();
  const { raw, signIns } = await againstRawHashing(seeded);
  const { quiet, flooded } = await underFlood(seeded);
  const row = (name, results, digits, whole) => [
    name,
    number(median(ratesOf(results)), digits),
    number(median(results.map(({ cpuUs }) => cpuUs))),
    whole ? percent(rateRatio(results, whole)) : '',
  ];
  printTable(
    'Passwords, on SQLite',
    ['Measure', ...RATE_HEADINGS, 'Ratio'],
    [
      row('Argon2id alone, one core', raw, 1),
      row('Password sign-ins, one core', signIns, 1, raw),
      row('Session checks, both cores', quiet, 0),
      row('The same while 50 clients keep signing in', flooded, 0, quiet),
    ],
  );
}
