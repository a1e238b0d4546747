import { expect, test } from 'vitest';
import * as forNext from '../../src/next.js';
import * as forSvelteKit from '../../src/sveltekit.js';
import { cookieOf, embed } from './embed.js';

const ORIGIN = 'http://localhost:3000';

test('with csrf "origin", a change needs proof of our own origin, or the token in its header', async () => {
  const { postern, signIn } = await embed();
  const ann = await signIn(await postern.accounts.add({ email: 'ann@example.com' }));
  const { csrfToken } = (await ann.get('/auth/api/session')).json();
  async function outcome(headers, options = { csrf: 'origin' }) {
    const body = new URLSearchParams({ csrf_token: options.csrf ? csrfToken : '' });
    const request = new Request(ORIGIN, {
      method: 'POST',
      body,
      headers: { cookie: cookieOf(ann), ...headers },
    });
    const result = await postern.guard(request, { kinds: ['account'] }, options);
    expect(request.bodyUsed).toBe(!options.csrf);
    return 'principal' in result ? 'admitted' : (await result.json()).code;
  }

  for (const [headers, expected] of [
    [{ origin: ORIGIN }, 'admitted'],
    [{ origin: 'null', 'sec-fetch-site': 'same-origin' }, 'admitted'],
    [{ 'x-csrf-token': csrfToken }, 'admitted'],
    [{}, 'csrf_invalid'],
    [{ 'sec-fetch-site': 'none' }, 'csrf_invalid'],
    [{ 'sec-fetch-site': 'same-site' }, 'foreign_origin'],
    [{ origin: 'null' }, 'foreign_origin'],
    [{ origin: 'http://localhost:3001', 'sec-fetch-site': 'same-origin' }, 'foreign_origin'],
    [{ origin: 'http://localhost:3001', 'x-csrf-token': csrfToken }, 'foreign_origin'],
  ]) {
    expect(await outcome(headers), JSON.stringify(headers)).toBe(expected);
  }
  expect(await outcome({ origin: ORIGIN }, {})).toBe('csrf_invalid');
});

const FORGED = { 'x-forwarded-for': '203.0.113.9', 'x-postern-arrival': '{"peerAddress":"203.0.113.9"}' };
const signInPost = () => new Request(`${ORIGIN}/auth/login`, { method: 'POST', headers: FORGED });

function unknownAddress() {
  throw new Error('This adapter does not specify getClientAddress');
}

test.each([
  ['Next.js', (postern) => forNext.mount(postern).POST(signInPost())],
  [
    'SvelteKit',
    (postern) =>
      forSvelteKit.mount(postern)({
        event: { request: signInPost(), locals: {}, getClientAddress: unknownAddress },
      }),
  ],
])('where %s has no socket, no header is believed, and the log gives the cure once', async (_name, post) => {
  const { postern, logs } = await embed();
  await post(postern);
  await post(postern);
  expect(logs.at(-1)).toMatchObject({ status: 403, client: null });
  expect(logs.filter(({ message }) => message.includes('clientAddress option of mount()'))).toHaveLength(1);
});

test('on a platform, Next.js takes the address from the header that the host names', async () => {
  const { postern, logs } = await embed();
  await forNext
    .mount(postern, { clientAddress: ({ headers }) => headers.get('x-forwarded-for') })
    .POST(signInPost());
  expect(logs.at(-1).client).toBe('203.0.113.9');
});

test.each(['', 'unknown', '203.0.113.9, 198.51.100.1'])(
  'the log also gives the cure for the address "%s"',
  async (address) => {
    const { postern, logs } = await embed();
    await forNext.mount(postern, { clientAddress: () => address }).POST(signInPost());
    expect(logs.at(-1).client).toBeNull();
    expect(logs.filter(({ message }) => message.includes('not a single IP address'))).toHaveLength(1);
  },
);

test("in SvelteKit, a trusted origin's form reaches the app, and its guard refuses it", async () => {
  const { postern, signIn } = await embed();
  const ann = await signIn(await postern.accounts.add({ email: 'ann@example.com' }));
  const headers = { cookie: cookieOf(ann), origin: 'https://pay.example' };
  const event = { request: new Request(ORIGIN, { method: 'POST', body: 'paid', headers }), locals: {} };
  const handle = forSvelteKit.mount(postern, { trustedOrigins: [headers.origin] });
  const answer = await handle({ event, resolve: () => Response.redirect(ORIGIN) });
  expect([answer.status, answer.headers.get('cache-control')]).toEqual([302, 'no-store']);
  const guard = forSvelteKit.guards(postern, {
    error: (status, body) => ({ status, ...body }),
    redirect() {},
  });
  await expect(guard.account(event)).rejects.toMatchObject({ status: 403, code: 'foreign_origin' });
});
