// Runs the measures that are named, or all of them. docs/performance.md has the method.
import '../scripts/ready.js';
import { execSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';

const MEASURES = ['sqlite', 'postgres', 'passwords', 'timing', 'growth'];
const PEER = `${import.meta.dirname}/node_modules/better-auth/package.json`;

function stop(message) {
  console.error(message);
  process.exit(1);
}

const chosen = process.argv.length > 2 ? process.argv.slice(2) : MEASURES;
if (chosen.some((name) => !MEASURES.includes(name))) stop(`Name any of: ${MEASURES.join(', ')}.`);
if (availableParallelism() < 2) stop('The server and the load need a core each.');
for (const program of ['taskset', 'wrk', ...(chosen.includes('postgres') ? ['redis-server'] : [])]) {
  if (spawnSync(program, ['--version']).error) {
    stop(`${program} is missing. On Debian: apt install util-linux wrk postgresql redis-server`);
  }
}
if (!existsSync(PEER)) execSync('npm ci', { cwd: import.meta.dirname, stdio: ['ignore', 2, 2] });

console.log(
  `${availableParallelism()} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.versions.node}, Better Auth ${JSON.parse(readFileSync(PEER)).version}`,
);
// This process sends the requests that are timed one by one, so it keeps off the server's core.
const { CORES } = await import('./rig/processes.js');
execSync(`taskset -a -c -p ${CORES.load} ${process.pid}`);
for (const name of chosen) await (await import(`./measures/${name}.js`)).default();
