import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { freePort } from './ports.js';
import { programs } from './programs.js';

/** PostgreSQL refuses to run as root. */
function unprivileged() {
  if (process.getuid?.() !== 0) return {};
  const id = (flag) => Number(execFileSync('id', [flag, 'nobody']));
  return { uid: id('-u'), gid: id('-g') };
}

export async function runSql(url, text) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return await client.query(text);
  } finally {
    await client.end();
  }
}

/** A throwaway server on loopback, in a time zone that is not Node's. */
export async function startPostgres() {
  const folder = mkdtempSync(join(tmpdir(), 'postern-postgres-'));
  const user = unprivileged();
  if (user.uid) chownSync(folder, user.uid, user.gid);
  const options = { ...user, cwd: folder, stdio: 'ignore' };
  const initdb = realpathSync(programs.initdb.path);
  execFileSync(
    initdb,
    ['-D', folder, '-U', 'postern', '-A', 'trust', '-E', 'UTF8', '--locale=C', '-N'],
    options,
  );

  const port = await freePort();
  const settings = [
    'listen_addresses=127.0.0.1',
    'unix_socket_directories=',
    'fsync=off',
    'max_connections=300',
    'timezone=Pacific/Chatham',
  ];
  const flags = ['-D', folder, '-p', String(port), ...settings.flatMap((setting) => ['-c', setting])];
  const server = spawn(join(dirname(initdb), 'postgres'), flags, options);
  const exited = once(server, 'exit');
  const url = `postgres://postern@127.0.0.1:${port}/postgres`;
  while (!(await runSql(url, 'select 1').catch(() => null))) {
    if (server.exitCode !== null) throw new Error('PostgreSQL did not start');
    await sleep(50);
  }
  return {
    url,
    async stop() {
      server.kill('SIGQUIT');
      await exited;
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
