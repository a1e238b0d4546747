import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { demand } from '../rig/load.js';
import { personAt, range } from '../rig/people.js';
import { plan } from '../rig/plan.js';
import { runCommand, startPostern } from '../rig/postern.js';
import { newFolder } from '../rig/processes.js';
import { number, printTable, times } from '../rig/report.js';
import { interleave, median, millisecondsOf, ratio } from '../rig/rounds.js';
import { seededCopy, seedPostern } from '../rig/seed-postern.js';

const SIZES = [Math.floor(plan.accounts / 10), plan.accounts];
const VIEWS = plan.rounds * 20;
const LATE_PAGE = Math.min(40, Math.floor(SIZES[0] / 25));
const TWO_YEARS_MS = 2 * 365 * 24 * 3600 * 1000;

const someone = personAt(77);
/** Each page, and a text that it has to show. */
const PAGES = [
  ['Overview', '/admin', '@example.com'],
  ['Accounts', '/admin/accounts', '@example.com'],
  [`Accounts, page ${LATE_PAGE}`, `/admin/accounts?page=${LATE_PAGE}`, '@example.com'],
  ['Accounts of a group', '/admin/accounts?group=staff', '@example.com'],
  ['Accounts, search for one', `/admin/accounts?q=${someone.username}`, someone.email],
  ['Accounts, search that fits all', '/admin/accounts?q=example', '@example.com'],
  ['Accounts, search that fits none', '/admin/accounts?q=nobody', 'Nothing matches'],
  ['One account', `/admin/accounts/${someone.id}`, someone.email],
  ['Groups', '/admin/groups', 'staff'],
  ['Sessions', '/admin/sessions', '@example.com'],
  ['Sessions, search for one', `/admin/sessions?q=${someone.username}`, someone.email],
  ['Audit log', '/admin/audit', '@example.com'],
  ['Audit log, search for one', `/admin/audit?q=${someone.username}`, someone.email],
];

const rowOf = (name, [small, large], digits) => [
  name,
  number(median(small), digits),
  number(median(large), digits),
  times(ratio(large, small)),
];

async function pages() {
  const sites = [];
  for (const accounts of SIZES) {
    const { settings, adminCookie } = await seededCopy({ accounts });
    sites.push({ ...(await startPostern(settings)), headers: { cookie: adminCookie } });
  }
  const rows = [];
  for (const [name, path, text] of PAGES) {
    const view =
      ({ url, headers }) =>
      () =>
        millisecondsOf(async () => {
          const { body } = await demand(200, url, { path, headers });
          if (!body.includes(text)) throw new Error(`${path} did not show ${text}`);
        });
    rows.push(rowOf(`${name}, ms`, Object.values(await interleave({ ...sites.map(view) }, VIEWS)), 1));
  }
  for (const site of sites) await site.stop();
  return rows;
}

async function secondsOf(settings, args, isDone) {
  let report;
  const ms = await millisecondsOf(async () => {
    report = JSON.parse(await runCommand(settings, ...args, '--json'));
  });
  if (!isDone(report)) throw new Error(`postern ${args[0]} reported ${JSON.stringify(report)}`);
  return ms / 1000;
}

const cleanUp = async (accounts) => {
  const { settings } = await seedPostern({ accounts, ageMs: TWO_YEARS_MS });
  return secondsOf(
    settings,
    ['cleanup'],
    ({ sessions, audit }) => sessions === accounts && audit === accounts,
  );
};

const importing = async (count) => {
  const { settings, passwordHash } = await seedPostern({ accounts: 0 });
  const file = join(newFolder(), 'people.csv');
  const lines = range(count)
    .map(personAt)
    .map(({ email, username, name }) => `${email},${username},${name},staff,"${passwordHash}"`);
  writeFileSync(file, ['email,username,name,groups,password_hash', ...lines].join('\n'));
  return secondsOf(settings, ['import', file], ({ accounts }) => accounts.added === count);
};

const onceAtEachSize = async (command) => [[await command(SIZES[0])], [await command(SIZES[1])]];

/** What ten times the accounts, sessions and audit rows do to the console, the clean-up and an import. */
export default async function measure() {
  printTable(
    'Growth, on SQLite',
    ['Measure', ...SIZES.map((size) => `${number(size)} accounts`), 'Ratio'],
    [
      ...(await pages()),
      rowOf('`postern cleanup`, s', await onceAtEachSize(cleanUp), 1),
      rowOf('`postern import`, s', await onceAtEachSize(importing), 1),
    ],
  );
}
