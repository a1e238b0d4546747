// What only Fastify has. frameworks.test.ts checks its guards and bodies along with the other frameworks'.
import { once } from 'node:events';
import { request } from 'node:http';
import { connect } from 'node:http2';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { guards, mount, securityHeaders } from '../../src/fastify.js';
import { createTestPostern } from '../../src/testing.js';
import { PASSWORD } from '../support/installation.js';
import { createVisitor } from '../support/visitor.js';
import { cookieOf, embed } from './embed.js';
import { lacksFastify, loadFastify } from './hosts.js';

const FORM = { 'content-type': 'application/x-www-form-urlencoded' };

async function host(options) {
  const embedded = await embed();
  const app = loadFastify()(options);
  onTestFinished(() => app.close());
  const member = guards(embedded.postern).account();
  const handler = vi.fn(async ({ body }) => body ?? 'Admitted');
  app.register(mount(embedded.postern)).register(loadFastify('@fastify/formbody'));
  app.all('/notes', { onRequest: member }, handler);
  const ann = await embedded.postern.accounts.add({ email: 'ann@example.com', password: PASSWORD });
  return { ...embedded, app, member, handler, ann };
}

describe.skipIf(lacksFastify)('in Fastify', () => {
  test("under inject(), forms work, and Postern's cookies go out beside the host's", async () => {
    const { app } = await host();
    app.addHook('onSend', async (_request, reply) => void reply.header('set-cookie', 'theme=dark'));
    const browser = createVisitor(async (sent) => {
      const { method, url, headers } = sent;
      const answer = await app.inject({
        method,
        url,
        headers: Object.fromEntries(headers),
        body: await sent.text(),
      });
      const pairs = Object.entries(answer.headers).flatMap(([name, value]) =>
        [value].flat().map((one) => [name, one]),
      );
      return new Response(answer.body, { status: answer.statusCode, headers: pairs });
    }, 'http://localhost:3000');

    const signedIn = await browser.submit('/auth/login', {
      identifier: 'ann@example.com',
      password: PASSWORD,
    });
    expect(signedIn.headers.getSetCookie()).toHaveLength(3);
    const fields = { note: 'é', csrf_token: (await browser.get('/auth/api/session')).json().csrfToken };
    expect((await browser.post('/notes', fields)).json()).toEqual(fields);
    expect((await browser.post('/n%6Ftes', { note: 'é' })).status).toBe(403);
  });

  test('registered deep in a plugin with a prefix, it serves its pages at the path of its url', async () => {
    const { postern } = await embed();
    const app = loadFastify()();
    const inner = async (scope) => void scope.register(mount(postern));
    app.register(async (scope) => void scope.register(inner), { prefix: '/v1' });
    expect((await app.inject('/auth/login')).body).toContain('Sign in');
    expect(await app.inject({ method: 'HEAD', url: '/auth/login' })).toMatchObject({
      statusCode: 200,
      body: '',
    });
    expect((await app.inject('/v1/auth/login')).statusCode).toBe(404);
  });

  test("with a test instance, a guard covers its scope's routes, their HEAD, and no others", async () => {
    const { postern, signIn, close } = await createTestPostern();
    onTestFinished(close);
    const app = loadFastify()().get('/open', async () => 'Open');
    app.register(async (scope) => {
      scope.addHook('onRequest', guards(postern).account());
      scope.get('/notes', async () => 'Read').post('/notes', async () => 'Saved');
    });
    const { headers } = await signIn('ann@example.com');
    expect((await app.inject({ method: 'POST', url: '/notes', headers })).body).toBe('Saved');
    expect((await app.inject({ method: 'HEAD', url: '/notes' })).statusCode).toBe(401);
    expect((await app.inject('/open')).body).toBe('Open');
  });

  test("the security headers reach pages, errors and hijacked replies, and yield to a route's and Postern's", async () => {
    const { postern } = await embed();
    const app = loadFastify()().addHook('onRequest', securityHeaders(postern)).register(mount(postern));
    app.get('/', async () => 'Home');
    app.get('/broken', () => Promise.reject(new Error('Broken')));
    app.get('/raw', (_request, reply) => void reply.hijack().raw.end());
    app.get('/own', (_request, reply) => reply.header('content-security-policy', 'sandbox').send());
    const policyOf = async (path) => (await app.inject(path)).headers['content-security-policy'];
    for (const path of ['/', '/broken', '/raw', '/missing']) {
      expect(await policyOf(path), path).toBe(postern.securityHeaders()['Content-Security-Policy']);
    }
    expect(await policyOf('/own')).toBe('sandbox');
    expect(await policyOf('/auth/login')).toMatch(/^default-src 'none'/);
  });

  test('over HTTP/2, a guard reads a form and puts it back', async () => {
    const { app, ann, signIn } = await host({ http2: true });
    const browser = await signIn(ann);
    const fields = {
      note: 'x'.repeat(200_000),
      csrf_token: (await browser.get('/auth/api/session')).json().csrfToken,
    };
    const session = connect(await app.listen({ port: 0, host: '127.0.0.1' }));
    const stream = session.request({
      ':method': 'POST',
      ':path': '/notes',
      cookie: cookieOf(browser),
      ...FORM,
    });
    const answer = await text(stream.end(new URLSearchParams(fields).toString()));
    session.close();
    expect(JSON.parse(answer)).toEqual(fields);
  });

  test('a stranger who hangs up while the refusal is on its way does not reach the handler', async () => {
    const { app, handler } = await host();
    let outgoing;
    const hasLeft = vi.fn();
    app.addHook('onSend', async ({ url }, reply) => {
      if (url !== '/notes') return;
      outgoing.on('error', () => {}).destroy();
      await once(reply.raw, 'close');
      await new Promise(setImmediate);
      hasLeft();
    });
    const origin = await app.listen({ port: 0, host: '127.0.0.1' });
    outgoing = request(`${origin}/notes`).end();
    await expect.poll(() => hasLeft).toHaveBeenCalled();
    expect(handler).not.toHaveBeenCalled();
  });

  test('a guard that is awaited in place of being a hook, or asked about another request, throws', async () => {
    const { member } = await host();
    expect(() => member({}, {})).toThrow('as a hook');
    expect(() => member.auth({})).toThrow('has not passed this guard');
  });
});
