import { describe, expect, test, vi } from 'vitest';
import { createPostern, PosternError } from '../../src/index.js';
import { emptyDatabase, temporaryFolder } from '../support/databases.js';
import { linkIn, PASSWORD } from '../support/installation.js';
import { start } from '../support/processes.js';
import { cookieOf, embed } from './embed.js';

const requestFrom = (browser, init = {}) =>
  new Request('http://localhost:3000/notes', {
    ...init,
    headers: { cookie: cookieOf(browser), ...init.headers },
  });

test('renamed paths hold in pages, redirects and mail, and the old ones go to the host', async () => {
  const { postern, visitor, mailNumber } = await embed({
    paths: { register: '/join/{slug}', participantLink: '/in/{token}', login: '/door' },
    landing: { participant: '/home' },
  });
  await postern.spaces.add({ slug: 'party', name: 'Party', state: 'open' });
  expect(['/auth/door', '/auth/login', '/door'].map(postern.handles)).toEqual([true, false, false]);
  expect(postern.url('register', { slug: 'party' })).toBe('http://localhost:3000/auth/join/party');

  const guest = visitor();
  expect((await guest.get('/auth/account')).location).toContain('/auth/door?');
  const registered = await guest.submit('/auth/join/party', { name: 'Ann', email: 'ann@example.com' });
  expect(registered.location).toBe('http://localhost:3000/auth/join/party/success');
  const link = linkIn(await mailNumber(1));
  expect(link).toMatch('http://localhost:3000/auth/in/');
  expect((await guest.submit(link)).location).toBe('http://localhost:3000/home');
});

test("the host's wording and template are used, and other mail stays standard", async () => {
  const welcome = ({ name, link }, standard) => ({ ...standard, text: `Hello ${name}: ${link.url}` });
  const { postern, visitor, addGuest, mailNumber } = await embed({
    messages: { 'login.title': 'Come <in>', 'mail.welcome.subject': 'Hooray for {space}' },
    mail: { from: 'host@example.com', templates: { welcome } },
  });
  expect((await visitor().get('/auth/login')).heading).toBe('Come <in>');
  await addGuest('party');
  expect(await mailNumber(1)).toMatchObject({
    from: expect.stringContaining('host@example.com'),
    to: 'ann@example.com',
    subject: expect.stringContaining('Hooray for party'),
    text: expect.stringMatching(/^Hello Ann: http/),
  });
  await visitor().submit(postern.url('participantLogin'), { email: 'ann@example.com' });
  expect((await mailNumber(2)).text).toContain('Here is your link to party');
});

test("the host's logger gets the setup link, which makes the first administrator", async () => {
  const { postern, visitor, logs } = await embed();
  const link = linkIn({ text: logs.find(({ level }) => level === 'warn').message });
  await visitor().submit(link, { email: 'ann@example.com', password: PASSWORD });
  expect((await postern.accounts.find('ann@example.com')).permissions).toEqual(['admin']);
});

test.each([
  [{ sesions: {} }, 'sesions: there is no such setting'],
  [{ paths: { register: '/join' } }, 'paths.register'],
  [{ paths: { login: '/account' } }, '/account'],
  [{ mail: { transport: { send() {} }, smtpUrl: 'smtp://localhost' } }, 'Keep one'],
])('the options %j stop the start with the reason', async (options, reason) => {
  const error = await createPostern({ ...(await emptyDatabase()), ...options }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(PosternError);
  expect(error).toMatchObject({ code: 'cannot_start', message: expect.stringContaining(reason) });
});

test('events tell of what has been stored, and a listener that throws is only logged', async () => {
  const { postern, addGuest, signIn, logs } = await embed();
  const heard = [];
  postern.on('registered', () => Promise.reject(new Error('The host failed')));
  const stops = ['registered', 'signedIn', 'withdrew', 'removed'].map((name) =>
    postern.on(name, ({ participant, person, method }) =>
      heard.push([name, (participant ?? person).id, method]),
    ),
  );
  const guest = await addGuest('party');
  await expect(addGuest('party')).rejects.toMatchObject({ code: 'already_registered' });
  await signIn(guest);
  await postern.participants.withdraw(guest.id);
  await postern.participants.remove(guest.id);
  for (const stop of stops) stop();
  await addGuest('party');

  expect(heard).toEqual([
    ['registered', guest.id, undefined],
    ['signedIn', guest.id, 'recovery'],
    ['withdrew', guest.id, undefined],
    ['removed', guest.id, undefined],
  ]);
  expect(logs).toContainEqual(expect.objectContaining({ event: 'registered', error: 'The host failed' }));
});

describe('with no adapter', () => {
  test('authenticate gives the account, the participant when asked for, or null', async () => {
    const { postern, visitor, signIn, addGuest } = await embed();
    const browser = await signIn(await addGuest('party'));
    const kindOf = async (options) =>
      (await postern.authenticate(requestFrom(browser), options))?.principal.kind;
    expect(await postern.authenticate(requestFrom(visitor()))).toBeNull();
    expect([await kindOf(), await kindOf({ kind: 'account' })]).toEqual(['participant', undefined]);
    await signIn(await postern.accounts.add({ email: 'ann@example.com' }), browser);
    expect([await kindOf(), await kindOf({ kind: 'participant' })]).toEqual(['account', 'participant']);
  });

  test('guard refuses a WebSocket from another origin, and a condition that the kind cannot meet', async () => {
    const { postern, signIn, addGuest } = await embed();
    const guest = await addGuest('party');
    const browser = await signIn(guest);
    const rule = { kinds: ['participant'], space: guest.space.id };
    const upgrade = (origin) => requestFrom(browser, { headers: { origin, 'sec-websocket-key': 'key' } });
    expect((await postern.guard(upgrade('http://localhost:3000'), rule)).principal.id).toBe(guest.id);
    expect((await postern.guard(upgrade('https://other.example'), rule)).status).toBe(403);
    expect((await postern.guard(requestFrom(browser), { ...rule, permission: 'admin' })).status).toBe(403);
  });

  test('after close, which may be called twice, nobody is let in', async () => {
    const { postern, signIn, addGuest } = await embed();
    const browser = await signIn(await addGuest('party'));
    await Promise.all([postern.close(), postern.close()]);
    const answer = await postern.guard(requestFrom(browser), { kinds: ['participant'] });
    expect(answer.status).toBeGreaterThanOrEqual(500);
  });
});

test('two instances share no data, sessions, wording, limits or events, and close apart', async () => {
  const limits = { passwordsPerClient: { max: 1 } };
  const [one, two] = [await embed({ limits, messages: { 'login.title': 'One' } }), await embed({ limits })];
  const listener = vi.fn();
  two.postern.on('registered', listener);
  const guest = await one.addGuest('party');
  await one.mailNumber(1);
  const browser = await one.signIn(guest);
  expect(await two.postern.spaces.find('party')).toBeUndefined();
  expect(await two.postern.authenticate(requestFrom(browser))).toBeNull();
  expect([listener.mock.calls, two.mails]).toEqual([[], []]);

  const guess = ({ visitor }) => visitor().submit('/auth/login', { identifier: 'ann', password: 'wrong' });
  expect(await guess(one)).toMatchObject({ status: 401, heading: 'One' });
  expect((await guess(one)).status).toBe(429);
  await one.postern.close();
  expect(await guess(two)).toMatchObject({ status: 401, heading: 'Sign in' });
});

test('the library changes no global, reads no POSTERN_ variable, and lets the process end', async () => {
  const program = `
    const snapshot = () => new Map([
      ...Object.getOwnPropertyNames(globalThis).map((name) => [name, globalThis[name]]),
      ...process.eventNames().map((name) => ['on ' + String(name), process.listenerCount(name)]),
      ['environment', JSON.stringify(process.env)],
      ['file mode mask', process.umask()],
    ]);
    // Zod keeps a registry of its own on globalThis. Node defines some globals at their first use.
    await import('zod');
    snapshot();
    const before = snapshot();
    const [{ createPostern }] = await Promise.all(['postern', 'postern/hono', 'postern/node'].map((name) => import(name)));
    const logger = { debug() {}, info() {}, warn() {}, error() {} };
    const postern = await createPostern({ dataDir: process.argv[1], logger });
    const { status } = await postern.fetch(new Request(postern.url('login')));
    await postern.close();
    const changed = [...snapshot()].filter(([name, value]) => !Object.is(before.get(name), value));
    console.log(status, postern.url('login'), changed.map(([name]) => name));`;
  const args = ['--no-warnings', '--input-type=module', '--eval', program, temporaryFolder()];
  const run = start(process.execPath, args, { env: { POSTERN_URL: 'https://other.example' } });
  expect(await run.finished()).toEqual({
    code: 0,
    stdout: '200 http://localhost:8420/login []\n',
    stderr: '',
  });
});
