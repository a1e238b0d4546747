import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import Sqlite from 'better-sqlite3';
import { expect, onTestFinished, test } from 'vitest';
import { lacksRedis } from '../support/databases.js';
import { PASSWORD } from '../support/installation.js';
import { freePort } from '../support/ports.js';
import { startPostgres } from '../support/postgres.js';
import { QUICK, serve, start } from '../support/processes.js';
import { programs } from '../support/programs.js';
import { startRedis } from '../support/redis.js';

const ANN = { email: 'ann@example.com', name: 'Ann', password: PASSWORD };
const CREDENTIALS = { identifier: ANN.email, password: PASSWORD };
const statusOf = async (browser, path = '/api/session') => (await browser.get(path)).status;

/** A server with a live session and an ended one, both of which are presented without pause until `finish`. */
async function underTraffic(env) {
  const server = await serve({ env: { ...QUICK, ...env } });
  const [ann, leaver, stranger] = [server.visitor(), server.visitor(), server.visitor()];
  await ann.submit(server.setupLink, ANN);
  await leaver.submit('/login', CREDENTIALS);
  const ended = { cookie: `postern_session=${leaver.cookies.get('postern_session')}` };
  await leaver.submit('/logout');
  const { hidden } = await stranger.get('/login');

  const seen = { live: new Set(), ended: new Set() };
  let isRunning = true;
  async function keepAsking(statuses, ask) {
    while (isRunning) {
      statuses.add(await ask().catch(String));
      await sleep(20);
    }
  }
  const traffic = Promise.all([
    keepAsking(seen.live, () => statusOf(ann)),
    keepAsking(seen.ended, async () => (await server.visitor().get('/api/session', ended)).status),
  ]);
  onTestFinished(() => {
    isRunning = false;
  });

  return {
    server,
    ann,
    tryToSignIn: async () => (await stranger.post('/login', { ...hidden, ...CREDENTIALS })).status,
    async expectRecovery() {
      await expect.poll(() => statusOf(ann, '/readyz')).toBe(200);
      await expect.poll(() => statusOf(ann)).toBe(200);
      expect((await server.visitor().submit('/login', CREDENTIALS)).status).toBe(303);
    },
    /** Resolves to the statuses that each session met. */
    async finish() {
      isRunning = false;
      await traffic;
      server.child.kill('SIGTERM');
      expect(await server.finished()).toMatchObject({ code: 0, stderr: '' });
      return { live: [...seen.live].sort(), ended: [...seen.ended].sort() };
    },
  };
}

test.skipIf(lacksRedis()).for([
  ['PostgreSQL', startPostgres, 'POSTERN_DATABASE_URL'],
  ['Redis', () => startRedis(['--appendonly', 'yes', '--appendfsync', 'always']), 'POSTERN_REDIS_URL'],
])(
  '%s crashed or frozen is a 503, never a pass or a sign-out, and recovery is unaided',
  async ([, launch, variable]) => {
    const storage = await launch();
    onTestFinished(storage.stop);
    const { ann, tryToSignIn, expectRecovery, finish } = await underTraffic({ [variable]: storage.url });
    for (const [fail, mend] of [
      [storage.crash, storage.launch],
      [storage.freeze, storage.thaw],
    ]) {
      await fail();
      const answers = [statusOf(ann), statusOf(ann, '/readyz'), tryToSignIn(), statusOf(ann, '/healthz')];
      expect(await Promise.all(answers)).toEqual([503, 503, 503, 200]);
      await mend();
      await expectRecovery();
    }
    expect(await finish()).toEqual({ live: [200, 503], ended: [401, 503] });
  },
);

test('while the mail server is stopped or frozen, requests are answered, and each mail arrives once afterwards', async () => {
  const port = await freePort();
  async function launch() {
    const running = start(process.execPath, [
      fileURLToPath(new URL('mail-server.js', import.meta.url)),
      String(port),
    ]);
    await running.waitFor(/listening/);
    return running;
  }
  const first = await launch();
  const { server, ann, finish } = await underTraffic({ POSTERN_SMTP_URL: `smtp://127.0.0.1:${port}` });
  await server.command(['space', 'add', 'party', '--name', 'Party', '--open']);
  async function register(name) {
    const fields = { name, email: `${name}@example.com` };
    expect((await server.visitor().submit('/spaces/party/register', fields)).status).toBe(303);
  }
  const waiting = async () => (await ann.get('/admin/mail')).text.match(/Retrying|Queued/g) ?? [];

  first.child.kill('SIGSTOP');
  await register('frozen');
  expect(await waiting()).not.toEqual([]);
  first.child.kill('SIGCONT');
  await first.waitFor(/frozen@/);
  await expect.poll(waiting).toEqual([]);

  first.child.kill('SIGKILL');
  await first.finished();
  await register('stopped');
  await server.waitFor(/could not be delivered/);
  const second = await launch();
  await second.waitFor(/stopped@/);

  expect(await finish()).toEqual({ live: [200], ended: [401] });
  expect((first.stdout + second.stdout).match(/\w+(?=@)/g)).toEqual(['frozen', 'stopped']);
});

test('a locked SQLite file stops sign-ins but no session, even when its activity is due', async () => {
  const { server, tryToSignIn, expectRecovery, finish } = await underTraffic({
    POSTERN_SESSIONS_ACTIVITY_INTERVAL_MS: '1000',
  });
  const other = new Sqlite(join(server.env.POSTERN_DATA_DIR, 'postern.db'));
  onTestFinished(() => other.close());
  other.exec('begin immediate');
  expect(await tryToSignIn()).toBe(503);
  other.exec('rollback');
  await expectRecovery();
  expect(await finish()).toEqual({ live: [200], ended: [401] });
});

test.skipIf(!programs.prlimit.path)('a write that fails is a 503 and changes nothing', async () => {
  const { server, ann, tryToSignIn, expectRecovery, finish } = await underTraffic();
  const limitFiles = (bytes) =>
    execFileSync(programs.prlimit.path, [`--pid=${server.child.pid}`, `--fsize=${bytes}:`]);
  limitFiles(1);
  expect(await tryToSignIn()).toBe(503);
  expect((await ann.submit('/logout')).status).toBe(503);
  limitFiles('unlimited');
  await expectRecovery();
  expect(await finish()).toEqual({ live: [200], ended: [401] });
});
