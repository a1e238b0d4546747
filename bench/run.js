// Runs the measures that are named, or all that load a server. docs/performance.md and docs/scaling.md have the methods.
import '../scripts/ready.js';
import { execSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { parseArgs } from 'node:util';
import { SPREAD } from './rig/people.js';
import { plan } from './rig/plan.js';

const SERVED = [
  'sqlite',
  'with-openid',
  'churn',
  'distinct',
  'postgres',
  'proxies',
  'openid',
  'memory',
  'passwords',
  'timing',
  'growth',
  'searches',
];
const MEASURES = [...SERVED, 'imports', 'faults', 'ldap'];
const DATABASES = ['sqlite', 'postgres', 'redis'];
/** A count has the `least` that it may be. `of` lists the measures that take the flag. */
const OPTIONS = {
  rounds: { type: 'string', least: 1, of: SERVED },
  seconds: { type: 'string', least: 1, of: SERVED },
  accounts: { type: 'string', least: SPREAD, of: SERVED },
  kills: { type: 'string', least: 1, of: ['faults'] },
  database: { type: 'string', multiple: true, of: ['faults'] },
  rows: { type: 'string', least: 1, of: ['imports'] },
  source: { type: 'string', multiple: true, of: ['imports'] },
  'no-refusals': { type: 'boolean', of: ['imports'] },
};
const USAGE = `Name any of: ${SERVED.join(', ')}. They take --rounds, --seconds and --accounts, each with a COUNT.
Or imports, with --rows COUNT, --source NAME and --no-refusals; faults, with --kills COUNT and --database NAME; or ldap.`;
const PEER = `${import.meta.dirname}/node_modules/better-auth/package.json`;

function stop(message) {
  console.error(message);
  process.exit(1);
}

function readArguments() {
  try {
    return parseArgs({ options: OPTIONS, allowPositionals: true });
  } catch {
    stop(USAGE);
  }
}

const { positionals, values } = readArguments();
const chosen = positionals.length > 0 ? positionals : SERVED;
if (chosen.some((name) => !MEASURES.includes(name))) stop(USAGE);
for (const [flag, value] of Object.entries(values)) {
  const { least, of } = OPTIONS[flag];
  if (!chosen.some((name) => of.includes(name))) stop(`--${flag} is only for: ${of.join(', ')}.`);
  if (least && !(/^\d+$/.test(value) && value >= least))
    stop(`--${flag} takes a whole number from ${least}.`);
  if (flag in plan) plan[flag] = Number(value);
}
const {
  kills = 1000,
  rows = 100_000,
  source: sources,
  database: databases = ['sqlite', 'postgres'],
} = values;
if (databases.some((name) => !DATABASES.includes(name)))
  stop(`--database takes one of: ${DATABASES.join(', ')}.`);
if (availableParallelism() < 2) stop('The server and the load need a core each.');

const loadsServer = chosen.some((name) => SERVED.includes(name));
const programs = [
  'taskset',
  ...(loadsServer ? ['wrk'] : []),
  ...(chosen.includes('postgres') || databases.includes('redis') ? ['redis-server'] : []),
  ...(chosen.includes('proxies') ? ['/usr/sbin/nginx', 'caddy'] : []),
];
for (const program of programs) {
  if (spawnSync(program, ['--version']).error) {
    stop(`${program} is missing. On Debian: apt install util-linux wrk postgresql redis-server nginx caddy`);
  }
}
if (loadsServer && !existsSync(PEER))
  execSync('npm ci', { cwd: import.meta.dirname, stdio: ['ignore', 2, 2] });

const peer = loadsServer ? `, Better Auth ${JSON.parse(readFileSync(PEER)).version}` : '';
console.log(
  `${availableParallelism()} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.versions.node}${peer}`,
);
// This process sends the requests that are timed one by one, so it keeps off the server's core.
const { CORES } = await import('./rig/processes.js');
if (loadsServer) execSync(`taskset -a -c -p ${CORES.load} ${process.pid}`);
for (const name of chosen) {
  const startedAt = performance.now();
  await (await import(`./measures/${name}.js`)).default({
    kills: Number(kills),
    databases,
    rows: Number(rows),
    sources,
    refusals: !values['no-refusals'],
  });
  console.error(`\n${name} took ${Math.round((performance.now() - startedAt) / 1000)} s`);
}
