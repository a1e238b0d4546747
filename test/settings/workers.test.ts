import { once } from 'node:events';
import { Agent, get } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { PASSWORD } from '../support/installation.js';
import { QUICK, serve } from '../support/processes.js';
import { startSmtp } from '../support/smtp.js';
import { SETTINGS, saveAppearance, smtpFields } from './steps.js';

const AT_FIRST = { isNamed: false, offersLink: true, sendsMail: false, hasSignUp: false };
const CHANGED = { isNamed: true, offersLink: false, sendsMail: true, hasSignUp: true };

/** What the pages show over one new connection, and so on one worker. The connection is left open. */
async function look({ port }) {
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  onTestFinished(() => agent.destroy());
  let socket;
  async function read(path) {
    const headers = { host: `localhost:${port}`, accept: 'text/html' };
    const [answer] = await once(get({ host: '127.0.0.1', port, path, headers, agent }), 'response');
    socket = answer.socket;
    return text(answer);
  }
  const login = await read('/login');
  const seen = {
    isNamed: login.includes('Harbour Club'),
    offersLink: login.includes('Email me a sign-in link'),
    sendsMail: !(await read('/forgot-password')).includes('does not send mail'),
    hasSignUp: (await read('/sign-up')).includes('Create an account'),
  };
  return { seen, socket };
}

test('stored settings hold on each of two workers and on a replacement, and so does their reset', async () => {
  const smtp = await startSmtp();
  const server = await serve({ args: ['--workers', '2'], env: QUICK });
  const workers = () => server.stdout.match(/(?<="pid":)\d+(?=.*A worker has started)/g).map(Number);
  let looks;
  async function expectEverywhere(wanted) {
    const seen = async () => {
      looks = [await look(server), await look(server), await look(server), await look(server)];
      return looks.map((one) => one.seen);
    };
    await expect.poll(seen, { interval: 250 }).toEqual(Array(4).fill(wanted));
  }

  const admin = server.visitor();
  await admin.submit(server.setupLink, { email: 'ann@example.com', password: PASSWORD });
  await expectEverywhere(AT_FIRST);
  await saveAppearance(admin, { 'brand.name': 'Harbour Club' });
  await admin.submit(`${SETTINGS}/mail`, smtpFields(smtp));
  await admin.submit(`${SETTINGS}/sign-up`, { 'signUp.mode': 'open' });
  await admin.submit(`${SETTINGS}/methods`, { 'methods.password': 'on' });
  await expectEverywhere(CHANGED);

  // Some of those connections end with one worker and some do not, so both had answered.
  process.kill(workers()[0], 'SIGKILL');
  await server.waitFor(/will be replaced/);
  await expect.poll(() => new Set(looks.map(({ socket }) => socket.destroyed)).size).toBe(2);

  await expect.poll(workers).toHaveLength(3);
  await expectEverywhere(CHANGED);
  await server.visitor().submit('/sign-up', { email: 'ben@example.com' });
  expect((await smtp.next('ben@example.com')).subject).toContain('Finish your Harbour Club account');
  await server.command(['settings', 'reset', '--all']);
  await expectEverywhere(AT_FIRST);
});
