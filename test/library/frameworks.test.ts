import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { PASSWORD } from '../support/installation.js';
import { cookieOf } from './embed.js';
import { digest, HOSTS, lacksFastify, startHost } from './hosts.js';

const SCRIPT = { accept: 'application/json' };
const FORM = { 'content-type': 'application/x-www-form-urlencoded' };

const CALLERS = ['nobody', 'member', 'reporter', 'administrator', 'party guest', 'quiz guest'];
/** Each guard's path, where it sends a browser to sign in, and what it answers each of CALLERS. */
const GUARDS = [
  ['signedIn', '/login', [401, 200, 200, 200, 200, 200]],
  ['account', '/login', [401, 200, 200, 200, 401, 401]],
  ['admin', '/login', [401, 403, 403, 200, 401, 401]],
  ['permission', '/login', [401, 403, 200, 403, 401, 401]],
  ['participant', '/participant/login', [401, 401, 401, 401, 200, 200]],
  ['party', '/spaces/party/request-access', [401, 401, 401, 401, 200, 403]],
  ['chosen?space=quiz', '/spaces/quiz/request-access', [401, 401, 401, 401, 403, 200]],
  ['chosen?space=unknown', '/participant/login', [401, 401, 401, 401, 403, 403]],
  ['chosen', '/participant/login', [401, 401, 401, 401, 403, 403]],
];

function multipart(fields) {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) {
    form.append(name, typeof value === 'string' ? value : new Blob([value]));
  }
  return form;
}

async function startSignedIn(framework, options) {
  const host = await startHost(framework, options);
  const ann = await host.signIn(await host.postern.accounts.add({ email: 'ann@example.com' }));
  const { csrfToken } = (await ann.get('/app/account')).json();
  const post = (body, headers, path = '/app/account') =>
    ann.request(path, { method: 'POST', body, headers: { ...SCRIPT, ...headers } });
  return { ...host, ann, csrfToken, post };
}

/** Posts a form piece by piece. The server has answered another request before each next piece, and the end. */
async function trickle({ origin, ann }, pieces, options) {
  const outgoing = request(`${origin}/app/twice`, {
    method: 'POST',
    headers: { ...FORM, cookie: cookieOf(ann) },
    ...options,
  });
  const answered = once(outgoing, 'response');
  for (const piece of pieces) {
    outgoing.write(piece);
    await ann.get('/app/account');
  }
  outgoing.end();
  const [answer] = await answered;
  return { status: answer.statusCode, ...JSON.parse(await text(answer)) };
}

describe.each(Object.keys(HOSTS))('in %s', (framework) => {
  beforeEach(({ skip }) => skip(framework === 'Fastify' && lacksFastify));

  test.each([
    ['', undefined],
    ['/auth', undefined],
    ['/deep/er', 'parse'],
  ])('mounted at "%s" (body: %s), a page goes to sign-in and back', async (prefix, before) => {
    const { postern, origin, visitor } = await startHost(framework, { prefix, before });
    await postern.accounts.add({ email: 'ann@example.com', password: PASSWORD });
    const browser = visitor();
    const wanted = '/app/account?q=a%26b&page=2';

    const { location } = await browser.get(wanted);
    expect(location).toBe(`${origin}${prefix}/login?${new URLSearchParams({ rd: wanted })}`);
    const stylesheet = /rel="stylesheet" href="([^"]+)"/.exec((await browser.get(location)).html)[1];
    expect((await browser.get(stylesheet)).headers.get('content-type')).toContain('text/css');
    const signedIn = await browser.submit(location, { identifier: 'ann@example.com', password: PASSWORD });
    expect(signedIn.location).toBe(origin + wanted);

    const page = await browser.get(wanted);
    expect(page.json().principal).toMatchObject({ kind: 'account', email: 'ann@example.com' });
    expect(page.headers.get('cache-control')).toBe('no-store');
    await browser.post(`${prefix}/logout`, { csrf_token: page.json().csrfToken });
    expect((await browser.get(wanted)).status).toBe(303);
    for (const path of ['/', '/healthz', '/other', `${prefix}/other`]) {
      expect((await browser.get(path)).text, path).toBe('The host has no such page');
    }
  });

  test('limits count the address of the connection', async () => {
    const { visitor, logs } = await startHost(framework);
    await visitor().submit('/auth/login', { identifier: 'ann@example.com', password: 'wrong' });
    expect(logs.at(-1)).toMatchObject({ status: 401, client: '127.0.0.1' });
  });

  test('each guard admits whom it names, and refuses pages and scripts each in their way', async () => {
    const { postern, origin, visitor, signIn, addGuest } = await startHost(framework);
    await postern.groups.add({ name: 'reporters', permissions: ['reports'] });
    const people = [
      await postern.accounts.add({ email: 'member@example.com' }),
      await postern.accounts.add({ email: 'reporter@example.com', groups: ['reporters'] }),
      await postern.accounts.add({ email: 'ann@example.com', groups: ['admins'] }),
      await addGuest('party'),
      await addGuest('quiz'),
    ];
    const browsers = [visitor(), ...(await Promise.all(people.map((person) => signIn(person))))];

    for (const [name, signInPath, statuses] of GUARDS) {
      for (const [index, status] of statuses.entries()) {
        const [path, label] = [`/app/${name}`, `${CALLERS[index]} at ${name}`];
        const script = await browsers[index].get(path, SCRIPT);
        const page = await browsers[index].get(path);
        expect([script.status, page.status], label).toEqual([status, status === 401 ? 303 : status]);
        if (status === 200) expect(script.json().principal.id, label).toBe(people[index - 1].id);
        else expect(script.json().code, label).toBe(status === 401 ? 'sign_in_required' : 'forbidden');
        if (status === 403) expect(page.html, label).toContain('data-error="forbidden"');
        if (status === 401) {
          expect(page.location, label).toBe(
            `${origin}/auth${signInPath}?${new URLSearchParams({ rd: path })}`,
          );
        }
      }
    }
  });

  test('a browser with both kinds of session is handed to each guard as the kind that it asks for', async () => {
    const { ann, signIn, addGuest } = await startSignedIn(framework);
    await signIn(await addGuest('party'), ann);
    const kindAt = async (name) => (await ann.get(`/app/${name}`)).json().principal.kind;
    expect(await Promise.all(['signedIn', 'account', 'party'].map(kindAt))).toEqual([
      'account',
      'account',
      'participant',
    ]);
  });

  test('where either session would do, a form is from the one whose token it carries', async () => {
    const { ann, signIn, addGuest } = await startSignedIn(framework);
    await signIn(await addGuest('party'), ann);
    for (const kind of ['account', 'participant']) {
      const { csrfToken } = (await ann.get(`/auth/api/session?kind=${kind}`)).json();
      expect((await ann.post('/app/signedIn', { csrf_token: csrfToken })).json().principal.kind).toBe(kind);
    }
  });

  test('a form sent with no session returns to the page that it was on, if that is ours', async () => {
    const { origin, visitor } = await startHost(framework);
    const from = async (referer) => (await visitor().post('/app/account', {}, { referer })).location;
    expect(await from(`${origin}/notes`)).toBe(`${origin}/auth/login?rd=%2Fnotes`);
    expect(await from('https://other.example/notes')).toBe(`${origin}/auth/login`);
  });

  describe.each([
    ['after', undefined],
    ['before', 'parse'],
  ])('with the body parser %s the guard', (_when, before) => {
    test('an unsafe request needs its own token and origin, and its body arrives whole', async () => {
      const { postern, signIn, csrfToken, post } = await startSignedIn(framework, { before });
      const ben = await signIn(await postern.accounts.add({ email: 'ben@example.com' }));
      const bensToken = (await ben.get('/app/account')).json().csrfToken;
      const note = 'é & ü = 雪';
      const senders = {
        header: (token, headers, path) =>
          post(
            JSON.stringify({ note }),
            { 'content-type': 'application/json', 'x-csrf-token': token, ...headers },
            path,
          ),
        urlencoded: (csrf_token, ...rest) => post(new URLSearchParams({ note, csrf_token }), ...rest),
        multipart: (csrf_token, ...rest) => post(multipart({ note, csrf_token }), ...rest),
      };
      for (const [way, send] of Object.entries(senders)) {
        expect((await send(csrfToken)).json().body, way).toMatchObject({ note });
        expect((await send(csrfToken, {}, '/app/twice')).json().body, way).toMatchObject({ note });
        for (const wrong of ['', bensToken]) {
          expect((await send(wrong)).json(), way).toMatchObject({ status: 403, code: 'csrf_invalid' });
        }
        const foreign = await send(csrfToken, { origin: 'https://other.example' });
        expect(foreign.json(), way).toMatchObject({ status: 403, code: 'foreign_origin' });
      }
      const inJson = await post(JSON.stringify({ csrf_token: csrfToken }), {
        'content-type': 'application/json',
      });
      expect(inJson.status).toBe(403);
    });

    test('a large upload arrives whole, with the token at its end', async () => {
      const { csrfToken, post } = await startSignedIn(framework, { before });
      const file = randomBytes(3_000_000);
      const answer = await post(multipart({ file, csrf_token: csrfToken }), {}, '/app/twice');
      expect(answer.json().body).toEqual({ file: digest(file), csrf_token: csrfToken });
    });

    test('a slow form arrives whole', async () => {
      const host = await startSignedIn(framework, { before });
      const long = 'x'.repeat(100_000);
      const { body } = await trickle(host, ['note=a', long, 'z&csrf_', `token=${host.csrfToken}`]);
      expect(body).toEqual({ note: `a${long}z`, csrf_token: host.csrfToken });
    });
  });

  test.each(['PUT', 'PATCH', 'DELETE'])('%s needs the token too', async (method) => {
    const { ann, csrfToken } = await startSignedIn(framework);
    const send = (headers) => ann.request('/app/account', { method, headers });
    expect([(await send()).status, (await send({ 'x-csrf-token': csrfToken })).status]).toEqual([403, 200]);
  });

  test('a form over the limit is a 413, unless its token is in the header', async () => {
    const host = await startSignedIn(framework, { limits: { guardedFormBytes: 2048 } });
    const { csrfToken, post } = host;
    const form = new URLSearchParams({ csrf_token: csrfToken, note: 'x'.repeat(200_000) });
    expect((await post(form)).status).toBe(413);
    expect((await post(form, { 'x-csrf-token': csrfToken })).json().body.note).toHaveLength(200_000);
    expect((await post(form, {}, '/auth/login')).status).toBe(413);

    // With no length declared, and on one connection, which the refusal must not leave stalled.
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    onTestFinished(() => agent.destroy());
    expect((await trickle(host, [form.toString()], { agent })).status).toBe(413);
    expect((await trickle(host, [`csrf_token=${csrfToken}`], { agent })).status).toBe(200);
  });

  test('a sender who hangs up mid-form does not stop the server', async () => {
    const { origin, ann, csrfToken, post } = await startSignedIn(framework);
    const headers = { ...FORM, cookie: cookieOf(ann), 'content-length': 1000 };
    const outgoing = request(`${origin}/app/account`, { method: 'POST', headers });
    outgoing.write('note=');
    await ann.get('/app/account');
    await once(outgoing.destroy(), 'error');
    expect((await post(new URLSearchParams({ csrf_token: csrfToken }))).status).toBe(200);
  });

  test.each(['/app/account', '/auth/logout'])('a body read raw fails at %s with the cause', async (path) => {
    const { ann, csrfToken, logs } = await startSignedIn(framework, { before: 'raw' });
    const answer = await ann.post(path, { csrf_token: csrfToken });
    expect(answer.status).toBe(500);
    expect(answer.html).toContain('data-error="body_consumed"');
    expect(logs.find(({ level }) => level === 'error').error).toContain('before any body parser');
  });
});

test('in Hono, a form that the host has read as bytes still shows its token', async () => {
  const { csrfToken, post } = await startSignedIn('Hono', { before: 'bytes' });
  const fields = { note: 'é', csrf_token: csrfToken };
  for (const form of [new URLSearchParams(fields), multipart(fields)]) {
    expect((await post(form)).json().body).toEqual(fields);
  }
});
