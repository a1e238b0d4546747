import { setTimeout as sleep } from 'node:timers/promises';
import { demand } from '../rig/load.js';
import { addressOf, personAt } from '../rig/people.js';
import { plan } from '../rig/plan.js';
import { openForms, startPostern } from '../rig/postern.js';
import { number, printTable } from '../rig/report.js';
import { interleave, median, millisecondsOf } from '../rig/rounds.js';
import { seededCopy } from '../rig/seed-postern.js';

const PAIRS_PER_ROUND = 60;
/** Mail is queued after the answer. The pause keeps that work out of the next request's time. */
const PAUSE_MS = 15;

const FORMS = [
  ['Sign-in with a wrong password', '/login', 401, (email) => ({ identifier: email, password: 'not it' })],
  ['Request for a magic link', '/login/link', 303, (email) => ({ email })],
  ['Request for a password reset', '/forgot-password', 303, (email) => ({ email })],
];

/** Whether the time of an answer tells a known address from an unknown one. */
export default async function measure() {
  const postern = await startPostern((await seededCopy()).settings);
  const post = await openForms(postern.url);
  // Each request takes the next person, and all the known ones have to exist.
  const pairs = Math.min(plan.rounds * PAIRS_PER_ROUND, Math.floor(plan.accounts / (2 * FORMS.length)) - 2);
  const rows = [];
  // Every request has an address and a client of its own, so no limit is reached.
  let sent = 0;
  for (const [name, path, status, fieldsOf] of FORMS) {
    const attempt = (firstIndex) => async () => {
      sent += 1;
      const request = post(path, fieldsOf(personAt(firstIndex + sent).email), addressOf(sent));
      await sleep(PAUSE_MS);
      return millisecondsOf(() => demand(status, postern.url, request));
    };
    const times = await interleave({ known: attempt(0), unknown: attempt(plan.accounts) }, pairs);
    const [known, unknown] = [median(times.known), median(times.unknown)];
    rows.push([
      name,
      number(known, 2),
      number(unknown, 2),
      `${number(Math.abs(known / unknown - 1) * 100, 1)}%`,
    ]);
  }
  await postern.stop();
  printTable(
    `Median of ${pairs} answers, in ms`,
    ['Request', 'Known email address', 'Unknown', 'Difference'],
    rows,
  );
}
