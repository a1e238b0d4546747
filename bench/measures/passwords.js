import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { interleave, rate, SECONDS } from '../rig/load.js';
import { addressOf, PASSWORD, personAt, spreadOver } from '../rig/people.js';
import { openForms, startPostern } from '../rig/postern.js';
import { CORES, run } from '../rig/processes.js';
import { number, percent, printTable } from '../rig/report.js';
import { seedPostern } from '../rig/seed-postern.js';

const ACCOUNTS = 100_000;
/** Lets the server finish the hashes that were waiting when a load stopped. */
const SETTLE_MS = 2000;

/** The passwords are right, since limits would soon spare the server the hashing of wrong ones. */
async function signIns({ url }, connections) {
  const post = await openForms(url);
  const requests = spreadOver(ACCOUNTS).map((index) =>
    post('/login', { identifier: personAt(index + 1).email, password: PASSWORD }, addressOf(index)),
  );
  return {
    url,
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
      Number(await run(CORES.server, [process.execPath, script, passwordHash, PASSWORD, SECONDS])),
    signIns: () => rate(load).finally(() => sleep(SETTLE_MS)),
  });
  await postern.stop();
  return rates;
}

async function underFlood({ settings, sessionChecks }) {
  const postern = await startPostern(settings, CORES.both);
  const wanted = { status: 200, text: '@example.com' };
  const checks = { url: postern.url, requests: sessionChecks, wanted, cores: CORES.both };
  const flood = { ...(await signIns(postern, 50)), cores: CORES.both };
  const rates = await interleave({
    quiet: () => rate(checks),
    async flooded() {
      const [result] = await Promise.all([sleep(1000).then(() => rate(checks)), rate(flood, SECONDS + 2)]);
      await sleep(SETTLE_MS);
      return result;
    },
  });
  await postern.stop();
  return rates;
}

/** Password sign-ins against bare hashing, and what a flood of them leaves for session checks. */
export default async function measure() {
  const seeded = await seedPostern({ accounts: ACCOUNTS });
  const { raw, signIns } = await againstRawHashing(seeded);
  const { quiet, flooded } = await underFlood(seeded);
  printTable(
    'Passwords, on SQLite',
    ['Measure', 'A second', 'Ratio'],
    [
      ['Argon2id alone, one core', number(raw, 1), ''],
      ['Password sign-ins, one core', number(signIns, 1), percent(signIns, raw)],
      ['Session checks, both cores', number(quiet), ''],
      ['The same while 50 clients keep signing in', number(flooded), percent(flooded, quiet)],
    ],
  );
}
