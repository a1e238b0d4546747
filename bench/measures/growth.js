import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { interleave, millisecondsOf, send } from '../rig/load.js';
import { personAt, range } from '../rig/people.js';
import { runCommand, startPostern } from '../rig/postern.js';
import { newFolder } from '../rig/processes.js';
import { number, printTable, times } from '../rig/report.js';
import { seedPostern } from '../rig/seed-postern.js';

const SIZES = [10_000, 100_000];
const VIEWS = 100;
const RUNS = 3;
const TWO_YEARS_MS = 2 * 365 * 24 * 3600 * 1000;

const someone = personAt(7777);
/** Each page, and a text that it has to show. */
const PAGES = [
  ['Overview', '/admin', '@example.com'],
  ['Accounts', '/admin/accounts', '@example.com'],
  ['Accounts, page 40', '/admin/accounts?page=40', '@example.com'],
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
  number(small, digits),
  number(large, digits),
  times(large, small),
];
const atBothSizes = async (measures, rounds) => Object.values(await interleave({ ...measures }, rounds));

async function pages() {
  const sites = [];
  for (const accounts of SIZES) {
    const { settings, adminCookie } = await seedPostern({ accounts });
    sites.push({ ...(await startPostern(settings)), headers: { cookie: adminCookie } });
  }
  const rows = [];
  for (const [name, path, text] of PAGES) {
    const view =
      ({ url, headers }) =>
      () =>
        millisecondsOf(async () => {
          const { status, body } = await send(url, { path, headers });
          if (status !== 200 || !body.includes(text))
            throw new Error(`${path} answered ${status} without ${text}`);
        });
    rows.push(rowOf(`${name}, ms`, await atBothSizes(sites.map(view), VIEWS), 1));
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

const cleanUp = (accounts) => async () => {
  const { settings } = await seedPostern({ accounts, ageMs: TWO_YEARS_MS });
  return secondsOf(
    settings,
    ['cleanup'],
    ({ sessions, audit }) => sessions === accounts && audit === accounts,
  );
};

const importing = (count) => async () => {
  const { settings, passwordHash } = await seedPostern({ accounts: 0 });
  const file = join(newFolder(), 'people.csv');
  const lines = range(count)
    .map(personAt)
    .map(({ email, username, name }) => `${email},${username},${name},staff,"${passwordHash}"`);
  writeFileSync(file, ['email,username,name,groups,password_hash', ...lines].join('\n'));
  return secondsOf(settings, ['import', file], ({ accounts }) => accounts.added === count);
};

/** What ten times the accounts, sessions and audit rows do to the console, the clean-up and an import. */
export default async function measure() {
  printTable(
    'Growth, on SQLite',
    ['Measure', ...SIZES.map((size) => `${number(size)} accounts`), 'Ratio'],
    [
      ...(await pages()),
      rowOf('`postern cleanup`, s', await atBothSizes(SIZES.map(cleanUp), RUNS), 1),
      rowOf('`postern import`, s', await atBothSizes(SIZES.map(importing), RUNS), 1),
    ],
  );
}
