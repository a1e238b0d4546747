import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { measureOf, SOMEONE } from '../rig/load.js';
import { addClient, relyingParty } from '../rig/openid.js';
import { startPostern } from '../rig/postern.js';
import { number, percent, printTable } from '../rig/report.js';
import { interleave, median, rateRatio, ratesOf } from '../rig/rounds.js';
import { seededCopy } from '../rig/seed-postern.js';

/** Where .ci/run installs the newest LTS, and where its test keeps the SQLite addon that it compiles. */
function newestLts() {
  const major = readFileSync(join(import.meta.dirname, '../../.ci/node-lts'), 'utf8').trim();
  if (process.versions.node.startsWith(`${major}.`)) return [];
  const home = join(homedir(), `.cache/postern/node-${major}`);
  const { version } = createRequire(import.meta.url)('better-sqlite3/package.json');
  const lts = { node: join(home, 'bin/node'), sqliteAddon: join(home, `better-sqlite3-${version}.node`) };
  if (Object.values(lts).every(existsSync)) return [lts];
  console.error(`Node ${major} is left out. Run .ci/run once to install it.`);
  return [];
}

async function rowFor(runtime) {
  const [plain, used] = [await seededCopy(), await seededCopy()];
  const client = await addClient(used);
  const servers = [await startPostern(plain.settings, runtime), await startPostern(used.settings, runtime)];
  const app = relyingParty(servers[1], client);
  await app.userinfo(await app.exchange(await app.authorize(1, used.sessionCheckAt(1).headers)));
  const load = { requests: plain.sessionChecks, wanted: SOMEONE };
  const { before, after } = await interleave({
    before: await measureOf({ ...load, server: servers[0] }),
    after: await measureOf({ ...load, server: servers[1] }),
  });
  for (const server of servers) await server.stop();
  return [
    String(execFileSync(runtime.node, ['-p', 'process.versions.node'])).trim(),
    number(median(ratesOf(before))),
    number(median(ratesOf(after))),
    percent(rateRatio(after, before)),
  ];
}

/** Two servers, of which one has signed someone in to an app by OpenID Connect. */
export default async function measure() {
  const rows = [];
  for (const runtime of [{ node: process.execPath }, ...newestLts()]) rows.push(await rowFor(runtime));
  printTable(
    'Checks of `/api/session` per second, once OpenID Connect is in use',
    ['Node.js', 'Not in use', 'In use', 'Ratio'],
    rows,
  );
}
