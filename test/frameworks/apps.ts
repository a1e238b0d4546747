import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { CHECKOUT, offerSqlite, pack, read, run, SQLITE_ADDON, versionOf } from '../package/installing.js';
import { PASSWORD } from '../support/installation.js';
import { start } from '../support/processes.js';
import { programs } from '../support/programs.js';
import { createVisitor } from '../support/visitor.js';

export const NEXT = 'node_modules/next/dist/bin/next';
export const VITE = 'node_modules/vite/bin/vite.js';
export const TSC = [process.execPath, join(CHECKOUT, 'node_modules/typescript/bin/tsc')];
const QUIET = { NEXT_TELEMETRY_DISABLED: '1', NO_COLOR: '1' };
export const SETUP_LINK = /http\S+\/setup\/[\w-]{43}/;

/** A folder whose node_modules has the frameworks and the packed file, for each app in a subfolder of it. */
export async function installWorkspace() {
  const [root, kept] = [mkdtempSync(join(tmpdir(), 'postern-frameworks-')), programs.frameworks.path];
  const copy = (flags) => run(root, ['cp', flags, join(kept, 'node_modules'), '.']);
  await copy('-al').catch(() => copy('-a'));
  // npm writes this file in place, and it is a link to the kept one.
  rmSync(join(root, 'node_modules/.package-lock.json'));
  for (const name of ['package.json', 'package-lock.json']) cpSync(join(kept, name), join(root, name));
  const sqlite = await offerSqlite(root, join(CHECKOUT, SQLITE_ADDON), process.versions.modules);
  const packages = [await pack(root), `better-sqlite3@${versionOf('better-sqlite3')}`];
  await run(root, ['npm', 'install', '--prefer-offline', '--no-audit', ...packages], sqlite);
  return root;
}

/** The code blocks of a guide, each by the file that the sentence before it names last. */
export function filesIn(markdown) {
  const blocks = markdown.matchAll(/`([^`\s]+\.[jt]sx?)`:\n\n```\w+\n(.*?)```/gs);
  return Object.fromEntries([...blocks].map(([, name, code]) => [name, code]));
}

export const guideOf = (framework) => read(`docs/${framework}.md`);

/** Makes an app of folders of the checkout and of `files`, in which port 3000 becomes `port`. */
export function makeApp(app, folders, files, port) {
  const filter = (path) => !/\/(?:\.next|data|package-lock\.json|node_modules)$/.test(path);
  for (const folder of folders) cpSync(join(CHECKOUT, folder), app, { recursive: true, filter });
  for (const [name, code] of Object.entries(files)) {
    mkdirSync(dirname(join(app, name)), { recursive: true });
    writeFileSync(join(app, name), code.replaceAll('3000', port));
  }
  return app;
}

/** Runs a production build, which must open nothing and warn of nothing in Postern. */
export async function build(app, bin, env) {
  const args = [join('..', bin), 'build'];
  const { code, stdout, stderr } = await start(process.execPath, args, {
    cwd: app,
    env: { ...QUIET, ...env },
  }).finished();
  expect(code, stdout + stderr).toBe(0);
  expect(stdout + stderr).not.toMatch(/\/setup\/|node_modules\/postern/);
  expect(readdirSync(app)).not.toContain('data');
}

/** Starts a built app with an empty database, and resolves when it takes connections. */
export async function startApp(cwd, args, port, env) {
  const origin = `http://localhost:${port}`;
  onTestFinished(() => rmSync(join(cwd, 'data'), { recursive: true, force: true }));
  const listen = { PORT: port, HOST: '127.0.0.1', HOSTNAME: '127.0.0.1', ORIGIN: origin };
  const server = start(process.execPath, args, { cwd, env: { ...QUIET, ...listen, ...env } });
  // A dev server has a child, which only it can end.
  if (args.includes('dev')) onTestFinished(() => server.child.kill('SIGTERM') && server.finished());
  await server.waitFor(/Ready in|ready in|Listening on|\/setup\//);
  const visitor = () => createVisitor(fetch, origin);
  await expect.poll(async () => (await visitor().get('/auth/login')).status, { timeout: 90_000 }).toBe(200);

  return Object.assign(server, {
    origin,
    visitor,
    /** Uses the first setup link in the log, and returns the administrator's visitor. */
    async setUp() {
      const ann = visitor();
      const fields = { email: 'ann@example.com', name: 'Ann', password: PASSWORD };
      expect((await ann.submit(await server.waitFor(SETUP_LINK), fields)).status).toBe(303);
      return ann;
    },
    /** Runs the installed `postern` command on the app's database, and returns what it prints as JSON. */
    async command(root, ...words) {
      const variables = { POSTERN_URL: `${origin}/auth`, POSTERN_DATA_DIR: 'data' };
      return JSON.parse(
        await run(cwd, [join(root, 'node_modules/.bin/postern'), ...words, '--json'], variables),
      );
    },
  });
}
