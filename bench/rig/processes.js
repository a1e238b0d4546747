import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export const CORES = { server: '0', load: '1', both: '0,1' };

/** Each child, and the signal that ends it at once. */
const running = new Map();
const scratch = mkdtempSync(join(tmpdir(), 'postern-bench-'));
// PostgreSQL runs as another user, and has to reach its own folder in here.
chmodSync(scratch, 0o711);

for (const signal of ['SIGHUP', 'SIGINT', 'SIGTERM']) {
  process.on(signal, () => process.exit(128 + constants.signals[signal]));
}
process.on('exit', () => {
  for (const [child, signal] of running) child.kill(signal);
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
});

export const newFolder = () => mkdtempSync(join(scratch, 'part-'));

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

function pinned(cores, command, options) {
  const child = spawn('taskset', ['-c', cores, ...command.map(String)], options);
  running.set(child, options.killSignal ?? 'SIGKILL');
  return child.once('exit', () => running.delete(child));
}

/** Runs a command to its end, and returns what it printed. */
export async function run(cores, command, options = {}) {
  const child = pinned(cores, command, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  const [output, errors, [status]] = await Promise.all([
    child.stdout.toArray(),
    child.stderr.toArray(),
    once(child, 'exit'),
  ]);
  if (status !== 0) throw new Error(`${command.join(' ')} failed: ${errors.join('')}${output.join('')}`);
  return output.join('');
}

async function accepts(port) {
  const socket = connect(port, '127.0.0.1');
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

/** Of all its threads. Linux counts in hundredths of a second. */
function cpuUsOf(pid) {
  const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ').slice(11);
  return (Number(user) + Number(system)) * 10_000;
}

/** Starts a server, and waits until its port is open. */
export async function serve(cores, command, port, options = {}) {
  const child = pinned(cores, command, { stdio: ['ignore', 'ignore', 'inherit'], ...options });
  const exited = once(child, 'exit');
  while (!(await accepts(port))) {
    if (!running.has(child)) throw new Error(`${command.join(' ')} did not start`);
    await sleep(50);
  }
  return {
    child,
    url: `http://127.0.0.1:${port}`,
    residentMib: () => /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1] / 1024,
    cpuUs: () => cpuUsOf(child.pid),
    async stop() {
      child.kill('SIGINT');
      if (child.connected) child.disconnect();
      await exited;
    },
  };
}

/** One of the scripts in servers/. */
export async function serveScript(name, env = {}, cores = CORES.server) {
  const port = await freePort();
  const script = join(import.meta.dirname, '../servers', name);
  return serve(cores, [process.execPath, script], port, {
    env: { PATH: process.env.PATH, NODE_ENV: 'production', PORT: port, ...env },
  });
}
