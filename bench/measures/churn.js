import { setTimeout as sleep } from 'node:timers/promises';
import { confirm, demand, SOMEONE, underLoad } from '../rig/load.js';
import { addressOf, PASSWORD, personAt, scatteredOver } from '../rig/people.js';
import { plan } from '../rig/plan.js';
import { openForms, SESSION_COOKIE, startPostern } from '../rig/postern.js';
import { CORES } from '../rig/processes.js';
import { number, percent, printTable } from '../rig/report.js';
import { interleave, median, rateRatio, ratesOf } from '../rig/rounds.js';
import { seededCopy } from '../rig/seed-postern.js';

const PER_SECOND = { signIns: 20, revocations: 5 };
/** The writes start this long before the checks, so that a round sees their steady state. */
const LEAD_MS = 1000;
/** What is under way as a round ends is not counted, so a rate may miss by this much. */
const LEAST_SHARE = 0.9;

/** Starts `work` at a steady rate, however slow its answers are. Stopping returns when each one finished. */
function repeat(perSecond, work) {
  const [startedAt, runs] = [performance.now(), []];
  const timer = setInterval(() => {
    while (runs.length < ((performance.now() - startedAt) * perSecond) / 1000)
      runs.push(work().then(() => performance.now()));
  }, 1000 / perSecond);
  return () => {
    clearInterval(timer);
    return Promise.all(runs);
  };
}

async function writersFor({ url }) {
  const post = await openForms(url);
  const cookies = [];
  let count = 0;

  async function signIn() {
    count += 1;
    const fields = { identifier: personAt(scatteredOver(plan.accounts, count)).email, password: PASSWORD };
    const { headers } = await demand(303, url, post('/login', fields, addressOf(count)));
    cookies.push(headers['set-cookie'].find((line) => line.startsWith(`${SESSION_COOKIE}=`)).split(';')[0]);
  }

  /** The session is checked first, so that a cache holds it when it ends. */
  async function revoke() {
    while (cookies.length === 0) await sleep(10);
    const check = { path: '/api/session', headers: { cookie: cookies.pop() } };
    const { csrfToken } = JSON.parse((await demand(200, url, check)).body);
    const signOut = post('/logout', { csrf_token: csrfToken }, addressOf(count));
    await demand(303, url, { ...signOut, headers: { ...signOut.headers, ...check.headers } });
    await demand(401, url, check);
  }

  return { signIns: signIn, revocations: revoke };
}

/** Session checks while people sign in with passwords and sessions are ended, with both cores for everything. */
export default async function measure() {
  const { settings, sessionChecks } = await seededCopy();
  const server = await startPostern(settings, { cores: CORES.both });
  const checks = { server, requests: sessionChecks, wanted: SOMEONE, cores: CORES.both };
  await confirm(checks);
  const writers = await writersFor(server);
  const kinds = Object.keys(PER_SECOND);
  const { quiet, busy } = await interleave({
    quiet: () => underLoad(checks),
    async busy() {
      const stops = kinds.map((kind) => repeat(PER_SECOND[kind], writers[kind]));
      await sleep(LEAD_MS);
      const from = performance.now();
      const result = await underLoad(checks);
      const to = performance.now();
      const finishes = await Promise.all(stops.map((stop) => stop()));
      const rateOf = (times) => (times.filter((at) => at > from && at <= to).length * 1000) / (to - from);
      return { ...result, reached: finishes.map(rateOf) };
    },
  });
  await server.stop();

  const reached = kinds.map((_, at) => median(busy.map((round) => round.reached[at])));
  printTable(
    'Session checks beside sign-ins and revocations, on SQLite and both cores',
    ['Load', 'Checks per second', 'Ratio', 'Sign-ins per second', 'Revocations per second'],
    [
      ['Checks alone', number(median(ratesOf(quiet))), '', '0', '0'],
      [
        'With sign-ins and revocations',
        number(median(ratesOf(busy))),
        percent(rateRatio(busy, quiet)),
        ...reached.map((rate) => number(rate, 1)),
      ],
    ],
  );
  if (kinds.some((kind, at) => reached[at] < PER_SECOND[kind] * LEAST_SHARE)) {
    console.error('The sign-ins or revocations fell behind their rate, so the ratio does not count.');
    process.exitCode = 1;
  }
}
