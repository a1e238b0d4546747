import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { createPostern, lazyPostern } from '../../src/index.js';
import { temporaryFolder } from '../support/databases.js';
import { recordingLogger } from '../support/installation.js';
import { start } from '../support/processes.js';

afterEach(() => vi.unstubAllEnvs());

const freshOptions = () => ({
  url: 'http://localhost:3000/auth',
  dataDir: join(temporaryFolder(), 'data'),
  logger: recordingLogger(),
});

async function opened(lazy) {
  const postern = await lazy();
  onTestFinished(postern.close);
  return postern;
}

test('nothing opens before the first call, and code that runs again gets the same instance', async () => {
  const [options, onOpen] = [freshOptions(), vi.fn()];
  const [first, again] = [lazyPostern(options, onOpen), lazyPostern({ ...options }, onOpen)];
  expect(existsSync(options.dataDir)).toBe(false);
  const [one, other] = await Promise.all([opened(first), again()]);
  expect(other).toBe(one);
  expect(onOpen.mock.calls).toEqual([[one]]);
  expect(options.logger.lines.filter(({ message }) => message.includes('/setup/'))).toHaveLength(1);
  expect(await opened(lazyPostern(freshOptions()))).not.toBe(one);
});

test.each([
  ['NEXT_PHASE', 'phase-production-build'],
  ['SVELTEKIT_FORK', 'true'],
])('while %s is %s, it refuses to open and says what to change', async (name, value) => {
  const options = freshOptions();
  vi.stubEnv(name, value);
  await expect(lazyPostern(options)()).rejects.toThrow('cannot be prerendered');
  expect(existsSync(options.dataDir)).toBe(false);
});

test('createPostern in a build still opens, and names lazyPostern', async () => {
  const options = freshOptions();
  vi.stubEnv('NEXT_PHASE', 'phase-production-build');
  await opened(() => createPostern(options));
  expect(options.logger.lines[0]).toMatchObject({
    level: 'warn',
    message: expect.stringContaining('lazyPostern()'),
  });
});

test('after a failure to open, or of onOpen, the next call tries again', async () => {
  const options = freshOptions();
  const lazy = lazyPostern(options, vi.fn().mockRejectedValueOnce(new Error('Not yet')));
  writeFileSync(options.dataDir, '');
  await expect(lazy()).rejects.toMatchObject({ code: 'cannot_start' });
  rmSync(options.dataDir);
  await expect(lazy()).rejects.toThrow('Not yet');
  expect((await (await opened(lazy)).accounts.list({})).items).toEqual([]);
});

test('missing options are named', () => {
  expect(() => lazyPostern()).toThrow('lazyPostern(): options must be an object');
});

test('a bundler gets every export, each loaded by Node.js, through a file that imports none of Postern', async () => {
  const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
  const entries = Object.values(exports).filter((files) => files.module);
  expect(entries).toHaveLength(2);
  for (const files of entries) {
    expect(readFileSync(files.module, 'utf8').match(/from '.*'/g)).toEqual(["from './load.js'"]);
  }
  const program = `
    for (const files of ${JSON.stringify(entries)}) {
      const [real, bundled] = [await import(files.default), await import(files.module)];
      console.log(Object.keys(real).filter((name) => real[name] !== bundled[name]).join());
    }`;
  const { stdout, stderr } = await start(process.execPath, ['--input-type=module', '-e', program]).finished();
  expect(stdout + stderr).toBe('\n\n');
});
