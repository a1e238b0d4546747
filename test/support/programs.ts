import { hash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';

function find(names, extraFolders = []) {
  const folders = [...(process.env.PATH ?? '').split(delimiter), ...extraFolders];
  return folders.flatMap((folder) => names.map((name) => join(folder, name))).find(existsSync);
}

export const APACHE_MODULES = '/usr/lib/apache2/modules';
const DEBIAN_POSTGRES = '/usr/lib/postgresql';
const postgresFolders = existsSync(DEBIAN_POSTGRES)
  ? readdirSync(DEBIAN_POSTGRES).map((version) => join(DEBIAN_POSTGRES, version, 'bin'))
  : [];

/** The major version of the newest Node LTS. */
export const NODE_LTS = readFileSync(new URL('../../.ci/node-lts', import.meta.url), 'utf8').trim();
const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'postern');
const ltsFolder = join(CACHE, `node-${NODE_LTS}`);

const PINNED = readFileSync(new URL('../../.ci/programs', import.meta.url), 'utf8').split('\n');

/** A program from conda-forge, at the version in .ci/programs. */
function pinned(name) {
  const [, version] = PINNED.find((line) => line.startsWith(`${name}=`)).split('=');
  const folder = join(CACHE, `${name}-${version}`);
  return {
    version,
    path: [join(folder, 'bin', name)].find(existsSync),
    advice: `Skipping the tests with ${name}: install it (micromamba create -p ${folder} -c conda-forge ${name}=${version}).`,
  };
}

const FRAMEWORKS_LOCK = readFileSync(new URL('../../.ci/frameworks/package-lock.json', import.meta.url));
const frameworksFolder = join(CACHE, `frameworks-${hash('sha256', FRAMEWORKS_LOCK).slice(0, 12)}`);

/** The programs that tests run. `path` is undefined where one is not installed. */
export const programs = {
  chromium: {
    // The headless shell is Chromium without its window, and starts a page with far less work.
    path:
      process.env.CHROMIUM ??
      find(['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome']),
    advice:
      'Skipping the browser tests: install Chromium (apt install chromium), or set CHROMIUM to its path.',
  },
  nginx: {
    path: find(['nginx'], ['/usr/sbin']),
    advice: 'Skipping the tests behind nginx: install it (apt install nginx).',
  },
  caddy: {
    path: find(['caddy']),
    advice: 'Skipping the tests behind Caddy: install it (apt install caddy).',
  },
  traefik: pinned('traefik'),
  gitea: pinned('gitea'),
  oauth2Proxy: pinned('oauth2-proxy'),
  apache: {
    path: existsSync(`${APACHE_MODULES}/mod_auth_openidc.so`) ? find(['apache2'], ['/usr/sbin']) : undefined,
    advice: 'Skipping the test with Apache: install it (apt install apache2 libapache2-mod-auth-openidc).',
  },
  nodeLts: {
    path: [join(ltsFolder, 'bin/node')].find(existsSync),
    advice: `Skipping the journey on Node ${NODE_LTS}: install it (micromamba create -p ${ltsFolder} -c conda-forge nodejs=${NODE_LTS}).`,
  },
  frameworks: {
    path: existsSync(join(frameworksFolder, 'installed')) ? frameworksFolder : undefined,
    advice: 'Skipping the tests with Next.js, SvelteKit and Fastify: install them (.ci/frameworks/install).',
  },
  python: {
    path: find(['python3']),
    advice: "Skipping the Trac plugin's tests: install Python (apt install python3).",
  },
  redis: {
    path: find(['redis-server']),
    advice: 'Skipping the Redis tests: install Redis (apt install redis-server).',
  },
  openssl: {
    path: find(['openssl']),
    advice: 'Skipping the tests with certificates: install OpenSSL (apt install openssl).',
  },
  age: {
    path: find(['age']),
    advice: 'Skipping the tests that exchange backups with age: install it (apt install age).',
  },
  prlimit: {
    path: find(['prlimit']),
    advice: 'Skipping the test of a failing write: it needs prlimit, from util-linux.',
  },
  pgbouncer: {
    path: find(['pgbouncer'], ['/usr/sbin']),
    advice: 'Skipping the tests behind PgBouncer: install it (apt install pgbouncer).',
  },
  slapd: {
    path: existsSync('/etc/ldap/schema/core.schema') ? find(['slapd'], ['/usr/sbin']) : undefined,
    advice: 'Skipping the tests with OpenLDAP: install it (apt install slapd).',
  },
  taskset: {
    path: find(['taskset']),
    advice: 'Skipping the test of the fault run: it needs taskset, from util-linux.',
  },
  initdb: {
    path: find(['initdb'], postgresFolders),
    advice: 'Skipping the PostgreSQL tests: install PostgreSQL (apt install postgresql).',
  },
};
