// PostgreSQL and Redis share the load generator's core, so that the server under test keeps its own.
import { execFileSync } from 'node:child_process';
import { chownSync, existsSync, readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { CORES, freePort, newFolder, run, serve } from './processes.js';

const DEBIAN_POSTGRES = '/usr/lib/postgresql';

export async function runSql(url, text) {
  const pool = new pg.Pool({ connectionString: url });
  await pool.query(text).finally(() => pool.end());
}

/** With its default settings, and one empty database for each name. */
export async function startPostgres(names) {
  const bin = existsSync(DEBIAN_POSTGRES)
    ? `${DEBIAN_POSTGRES}/${readdirSync(DEBIAN_POSTGRES).at(-1)}/bin/`
    : '';
  const cwd = newFolder();
  // It refuses to run as root.
  const uid = process.getuid() || Number(execFileSync('id', ['-u', 'nobody']));
  chownSync(cwd, uid, process.getgid());
  await run(CORES.both, [`${bin}initdb`, '-D', cwd, '-U', 'bench', '-A', 'trust', '-E', 'UTF8'], {
    uid,
    cwd,
  });

  const port = await freePort();
  const command = [`${bin}postgres`, '-D', cwd, '-h', '127.0.0.1', '-k', '', '-p', port];
  // SIGKILL would leave its shared memory behind.
  const options = { uid, cwd, stdio: 'ignore', killSignal: 'SIGQUIT' };
  const { stop } = await serve(CORES.load, command, port, options);
  const urlOf = (name) => `postgres://bench@127.0.0.1:${port}/${name}`;
  await sleep(1000);
  for (const name of names) await runSql(urlOf('postgres'), `create database ${name}`);
  return { urls: names.map(urlOf), stop };
}

/** As durable as docs/scaling.md asks. */
export async function startRedis() {
  const port = await freePort();
  const flags = ['--bind', '127.0.0.1', '--port', port, '--appendonly', 'yes', '--appendfsync', 'always'];
  const { stop } = await serve(CORES.load, ['redis-server', ...flags], port, { cwd: newFolder() });
  return { url: `redis://127.0.0.1:${port}`, stop };
}
