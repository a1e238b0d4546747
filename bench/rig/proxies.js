// Real nginx and Caddy on loopback. The outer files hold only what keeps a proxy's state in its own folder.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CORES, newFolder, serve } from './processes.js';

const USES = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'];

const PROGRAMS = {
  nginx: {
    command: (file) => ['/usr/sbin/nginx', '-e', 'stderr', '-c', file],
    outer: (folder, inner) => `daemon off;
master_process off;
pid ${folder}/pid;
events {}
http {
  access_log off;
  ${USES.map((use) => `${use}_temp_path ${folder}/${use};`).join(' ')}
${inner.replace(/listen (\d+);/, 'listen 127.0.0.1:$1;')}}
`,
  },
  caddy: {
    command: (file) => ['caddy', 'run', '--adapter', 'caddyfile', '--config', file],
    outer: (folder, inner) => `{
	admin off
	auto_https off
	default_bind 127.0.0.1
	storage file_system ${folder}
}

${inner}`,
  },
};

export function startProxy(name, configuration, port) {
  const folder = newFolder();
  const file = join(folder, 'config');
  writeFileSync(file, PROGRAMS[name].outer(folder, configuration));
  const env = { PATH: process.env.PATH, HOME: folder, XDG_CONFIG_HOME: folder, XDG_DATA_HOME: folder };
  return serve(CORES.both, PROGRAMS[name].command(file), port, { env, cwd: folder, stdio: 'ignore' });
}
