import { setTimeout as sleep } from 'node:timers/promises';
import { confirm, demand, SOMEONE, underLoad } from '../rig/load.js';
import { personAt } from '../rig/people.js';
import { plan } from '../rig/plan.js';
import { startPostern } from '../rig/postern.js';
import { number, printTable, times } from '../rig/report.js';
import { interleave, median, ratio } from '../rig/rounds.js';
import { addLists, SPACE } from '../rig/seed-lists.js';
import { seededCopy } from '../rig/seed-postern.js';

const PAUSE_MS = 100;
/** There are many kinds, so their rounds are fewer and shorter than those of other measures. */
const [MAX_ROUNDS, SECONDS] = [3, 1];
const NONE = 'Nothing matches';

const someone = personAt(77);
/** Each search, and a text that it has to show. One that fits nothing cannot stop at a full page. */
const SEARCHES = [
  ['Accounts, fits one', `/admin/accounts?q=${someone.username}`, someone.email],
  ['Accounts, fits all', '/admin/accounts?q=example', '@example.com'],
  ['Accounts, fits none', '/admin/accounts?q=nobody', NONE],
  ['Accounts, two characters', '/admin/accounts?q=zq', NONE],
  ["A group's members, two characters", '/admin/accounts?group=staff&q=zq', NONE],
  ['Sessions, part of an IP address', '/admin/sessions?q=999.168', NONE],
  ['Audit log, two characters', '/admin/audit?q=zq', NONE],
  ['Participants, two characters', `/admin/spaces/${SPACE}?q=zq`, NONE],
  ['Mail, fits none', '/admin/mail?q=nobody', NONE],
];

async function startSite(accounts) {
  const { settings, adminCookie, sessionChecks } = await seededCopy({ accounts });
  await addLists(settings, accounts);
  const checks = { server: await startPostern(settings), requests: sessionChecks, wanted: SOMEONE };
  await confirm(checks);
  await underLoad(checks);
  return { checks, headers: { cookie: adminCookie } };
}

async function p99During({ checks, headers }, path, text) {
  let isOver = false;
  async function keepSearching() {
    for (; path && !isOver; await sleep(PAUSE_MS)) {
      const { body } = await demand(200, checks.server.url, { path, headers });
      if (!body.includes(text)) throw new Error(`${path} did not show ${text}`);
    }
  }
  const checking = underLoad(checks, SECONDS).finally(() => {
    isOver = true;
  });
  return (await Promise.all([checking, keepSearching()]))[0].p99Ms;
}

/** Whether a search in the console holds up session checks more when there is ten times as much to search. */
export default async function measure() {
  const sizes = [Math.floor(plan.accounts / 10), plan.accounts];
  const sites = [await startSite(sizes[0]), await startSite(sizes[1])];
  const rows = [];
  for (const [name, path, text] of [['No search'], ...SEARCHES]) {
    const { small, large } = await interleave(
      { small: () => p99During(sites[0], path, text), large: () => p99During(sites[1], path, text) },
      Math.min(plan.rounds, MAX_ROUNDS),
    );
    rows.push([name, number(median(small), 1), number(median(large), 1), times(ratio(large, small))]);
  }
  for (const { checks } of sites) await checks.server.stop();
  printTable(
    '99th percentile of session checks during console searches, on SQLite, in ms',
    ['Search', ...sizes.map((size) => `${number(size)} accounts`), 'Ratio'],
    rows,
  );
}
