// The adapters for Next.js and SvelteKit, as far as they run without their frameworks.
import { afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import * as forNext from '../../src/next.js';
import * as forSvelteKit from '../../src/sveltekit.js';
import { createTestPostern } from '../../src/testing.js';

const ORIGIN = 'http://localhost:3000';
const POLICY = 'content-security-policy';
const kit = { error: (status, body) => ({ status, ...body }), redirect: (status) => ({ status }) };
const eventFor = (path, init) => ({ request: new Request(ORIGIN + path, init), locals: {} });

let postern;
let signIn;
beforeAll(async () => {
  const made = await createTestPostern();
  ({ postern, signIn } = made);
  return made.close;
});
afterEach(() => vi.unstubAllEnvs());

const inNext = (options, path = '/') =>
  forNext.securityHeaders(async () => postern, options)(new Request(ORIGIN + path));
const inSvelteKit = (options, response = Response.redirect(ORIGIN)) =>
  forSvelteKit.securityHeaders(
    async () => postern,
    options,
  )({ event: eventFor('/'), resolve: () => response });

describe.each([
  ['Next.js', inNext],
  ['SvelteKit', inSvelteKit],
])('the security headers in %s', (_name, answer) => {
  test("let the framework's inline script run, and nothing from elsewhere", async () => {
    const usual = postern.securityHeaders();
    const { headers } = await answer();
    expect(headers.get(POLICY)).toBe(
      `${usual['Content-Security-Policy']}; script-src 'self' 'unsafe-inline'; style-src 'self' 'unsafe-inline'`,
    );
    for (const name of Object.keys(usual)) expect(headers.has(name), name).toBe(true);
  });

  test('take a policy for each request, or none', async () => {
    const withNonce = await answer(() => ({ contentSecurityPolicy: { 'script-src': ["'nonce-abc'"] } }));
    expect(withNonce.headers.get(POLICY)).toContain("; script-src 'nonce-abc';");
    const { headers } = await answer({ contentSecurityPolicy: false });
    expect([headers.get(POLICY), headers.get('x-frame-options')]).toEqual([null, 'DENY']);
  });

  test('refuse a mistyped option, at once if it is fixed', async () => {
    const mistake = 'securityHeaders(): options.csp is unknown';
    expect(() => answer({ csp: {} })).toThrow(mistake);
    await expect(answer(() => ({ csp: {} }))).rejects.toThrow(mistake);
  });
});

test("Next.js's proxy leaves Postern's pages alone, and allows eval only in development", async () => {
  expect([...(await inNext(undefined, '/auth/login')).headers]).toEqual([['x-middleware-next', '1']]);
  vi.stubEnv('NODE_ENV', 'development');
  expect((await inNext()).headers.get(POLICY)).toContain("'unsafe-eval'");
});

test("in SvelteKit, a page's own policy is kept, and a build opens nothing", async () => {
  const { headers } = await inSvelteKit(undefined, new Response('', { headers: { [POLICY]: 'sandbox' } }));
  expect([headers.get(POLICY), headers.get('x-frame-options')]).toEqual(['sandbox', 'DENY']);
  vi.stubEnv('SVELTEKIT_FORK', 'true');
  const open = vi.fn();
  await forSvelteKit.securityHeaders(open)({ event: eventFor('/'), resolve: () => new Response() });
  expect(open).not.toHaveBeenCalled();
});

test("a test instance's headers pass Next.js's route guards, and reach its mount", async () => {
  const { headers } = await signIn('ann@example.com');
  const route = forNext.guards(postern).route.account()((_request, { principal }) =>
    Response.json(principal.email),
  );
  expect(await (await route(new Request(ORIGIN, { method: 'POST', headers }))).json()).toBe(
    'ann@example.com',
  );
  expect((await route(new Request(ORIGIN))).status).toBe(401);
  expect(
    (await forNext.mount(postern).GET(new Request(`${ORIGIN}/auth/api/session`, { headers }))).status,
  ).toBe(200);
});

test("a test instance's headers pass SvelteKit's hook and guards", async () => {
  const { headers } = await signIn({ space: 'party', email: 'ben@example.com' });
  const guard = forSvelteKit.guards(postern, kit);
  const event = eventFor('/', { method: 'POST', headers });
  await forSvelteKit.mount(postern)({ event, resolve: () => new Response() });
  expect(event.locals.auth.principal.email).toBe('ben@example.com');
  expect((await guard.participantOf(event, 'party')).principal.kind).toBe('participant');
  await expect(guard.participantOf(event, 'other')).rejects.toMatchObject({ status: 403 });
  await expect(guard.participantOf(event, undefined)).rejects.toMatchObject({ status: 403 });
  await expect(guard.account(event)).rejects.toMatchObject({ status: 401 });
});

const promised = Promise.resolve();
const trusting = (origin) => () => forSvelteKit.mount(postern, { trustedOrigins: [origin] });

test.each([
  ['mount(): postern must be', () => forNext.mount(promised)],
  ['guards(): postern must be', () => forNext.guards()],
  ['securityHeaders(): postern must be', () => forNext.securityHeaders(promised)],
  ['guards.permission(): name must be a string', () => forNext.guards(postern).permission(['reports'])],
  [
    'guards.participantOf(): space must be a string',
    () => forNext.guards(postern).participantOf(() => 'party'),
  ],
  ['guards.route(): handler must be a function', () => forNext.guards(postern).route.account()()],
  ['without calling it', () => forSvelteKit.mount(promised)],
  ['guards(): kit must be { error, redirect }', () => forSvelteKit.guards(postern)],
  ['guards(): kit.redirect must be a function', () => forSvelteKit.guards(postern, { error: kit.error })],
  ['guards.account(): event must be', () => forSvelteKit.guards(postern, kit).account()],
  ['guards.permission(): event must be', () => forSvelteKit.guards(postern, kit).permission('reports')],
  ['guards.permission(): name must be', () => forSvelteKit.guards(postern, kit).permission(eventFor('/'), 1)],
  ...['', 'null', '*', 'https://pay.example/'].map((origin) => [
    'mount(): options.trustedOrigins.0 must be an origin',
    trusting(origin),
  ]),
])('a wrong argument is named: %s', async (message, call) => {
  await expect(async () => call()).rejects.toMatchObject({
    code: 'input_invalid',
    message: expect.stringContaining(message),
  });
});
