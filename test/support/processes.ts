import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { emptyDatabase } from './databases.js';
import { freePort } from './ports.js';
import { createVisitor } from './visitor.js';

const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

/** Starts a program with only PATH and `env` for its environment. It is killed when the test ends. */
export function start(program, args, { env, cwd, input = '', user } = {}) {
  const child = spawn(program, args, { ...user, cwd, env: { PATH: process.env.PATH, ...env } });
  const closed = once(child, 'close');
  const running = {
    child,
    stdout: '',
    stderr: '',
    /** Resolves to the exit code and everything printed. */
    async finished() {
      const [code] = await closed;
      return { code, stdout: running.stdout, stderr: running.stderr };
    },
    /** Resolves to the first match in standard output. */
    async waitFor(pattern) {
      let hasEnded = false;
      while (!pattern.test(running.stdout)) {
        if (hasEnded)
          throw new Error(`It ended without printing ${pattern}:\n${running.stdout}${running.stderr}`);
        hasEnded = await Promise.race([
          closed.then(() => true),
          once(child.stdout, 'data').then(() => false),
        ]);
      }
      return pattern.exec(running.stdout)[0];
    },
  };
  child.stdout.setEncoding('utf8').on('data', (text) => (running.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (running.stderr += text));
  child.stdin.on('error', () => {}).end(input);
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await closed;
  });
  return running;
}

/** These save a quarter of the CPU time of a process that ends before optimised code could pay off. */
const SHORT_LIVED = ['--no-opt', '--single-threaded-gc', '--min-semi-space-size=64'];

/** Runs the built `postern` command to its end. Set `isOptimised` if it computes for seconds in JavaScript. */
export function postern(args, { isOptimised = false, ...options } = {}) {
  return start(process.execPath, [...(isOptimised ? [] : SHORT_LIVED), MAIN, ...args], options).finished();
}

/** The variables for what `emptyDatabase` returns. */
export function storageVariables({ dataDir, databaseUrl, redisUrl }) {
  return { POSTERN_DATA_DIR: dataDir, POSTERN_DATABASE_URL: databaseUrl, POSTERN_REDIS_URL: redisUrl };
}

/** Settings that spare a server the cost of real hashes and word lists. */
export const QUICK = {
  POSTERN_PASSWORDS_MIN_STRENGTH: '0',
  POSTERN_PASSWORDS_ARGON2_MEMORY_KIB: '1024',
  POSTERN_PASSWORDS_ARGON2_ITERATIONS: '1',
};

/**
 * Runs `postern serve` on a free port, with an empty database of that kind unless `env` names another.
 * `node` and `main` replace this Node and the checkout's build.
 */
export async function serve({
  database = 'sqlite',
  prefix = '',
  env: overrides,
  args = [],
  node = process.execPath,
  main = MAIN,
} = {}) {
  const port = await freePort();
  const env = {
    POSTERN_URL: `http://localhost:${port}${prefix}`,
    POSTERN_LISTEN: `127.0.0.1:${port}`,
    ...storageVariables(await emptyDatabase(database)),
    ...overrides,
  };
  const running = start(node, [main, 'serve', ...args], { env });
  await running.waitFor(/Postern is ready/);
  return Object.assign(running, {
    env,
    port,
    url: env.POSTERN_URL,
    setupLink: /http\S+\/setup\/[\w-]{43}/.exec(running.stdout)?.[0],
    visitor: () => createVisitor(fetch, env.POSTERN_URL),
    /** Runs a command beside the server. */
    command: (commandArgs, input) =>
      start(node, [...(node === process.execPath ? SHORT_LIVED : []), main, ...commandArgs], {
        env,
        input,
      }).finished(),
  });
}
