import fc from 'fast-check';
import { expect, test } from 'vitest';
import { onBothDatabases } from '../support/databases.js';
import { COMMAND, install, PASSWORD } from '../support/installation.js';

const RUNS_PER_ROUTE = 30;
const ODD = [
  ...[
    '',
    ' ',
    '\0',
    'a\0b',
    '%',
    '%00',
    '%ff',
    '%ED%A0%80',
    '\r\n',
    '\\',
    "'",
    '"',
    '{site}',
    '$&',
    '*',
    ':id',
  ],
  ...[
    '__proto__',
    'constructor',
    '-1',
    '1',
    '1e9',
    '9'.repeat(30),
    '\u202E',
    '\uD800',
    '/',
    '//',
    'x'.repeat(3000),
  ],
];
const PLAUSIBLE = {
  identifier: 'ann@example.com',
  email: 'new@example.com',
  password: PASSWORD,
  name: 'crew',
  username: 'new',
  groups: 'staff',
  description: 'People',
  permissions: 'wiki',
  remember: 'on',
  rd: '/wiki',
  q: 'a',
  page: '2',
  group: 'staff',
  event: 'sign_out',
  done: 'saved',
  sent: '1',
  again: '1',
};

const text = fc.oneof(fc.constantFrom(...ODD), fc.string({ unit: 'binary' }), fc.string());
const bytes = text.map((value) =>
  Buffer.from(value)
    .toString('latin1')
    .replace(/[\0\r\n]/g, ''),
);
const some = (model) => fc.record(model, { requiredKeys: [] });
// Mostly sound, so that one odd field gets past the checks on the others.
const mostly = (sound, odd) => fc.oneof({ weight: 3, arbitrary: fc.constant(sound) }, odd);
const fields = some(
  Object.fromEntries(Object.entries(PLAUSIBLE).map(([name, value]) => [name, mostly(value, text)])),
);
const contentType = fc.constantFrom(
  'application/json',
  'multipart/form-data',
  'multipart/form-data; boundary=x',
);

const oddRequest = fc.record({
  method: mostly(undefined, fc.constantFrom('HEAD', 'OPTIONS', 'PUT', 'PROPFIND')),
  isSignedIn: mostly(true, fc.constant(false)),
  segment: fc.option(
    fc.oneof(
      text,
      text.map((value) => encodeURIComponent(value.toWellFormed())),
    ),
    { freq: 2 },
  ),
  suffix: mostly('', text),
  query: fields,
  fields,
  raw: mostly(undefined, fc.record({ type: fc.oneof(contentType, bytes), body: fc.uint8Array() })),
  cookies: fc.array(fc.tuple(fc.oneof(fc.constantFrom('postern_session', 'postern_browser'), bytes), bytes), {
    maxLength: 3,
  }),
  headers: some({
    'user-agent': bytes,
    'x-forwarded-for': bytes,
    accept: bytes,
    host: bytes,
    authorization: bytes,
  }),
  spoilers: mostly({}, some({ origin: bytes, 'x-csrf-token': bytes, 'content-length': bytes })),
  peer: mostly('10.0.0.1', fc.oneof(fc.ipV6(), text)),
});

onBothDatabases('odd requests', (database) => {
  test('no cookie, header, path, query or body makes any route fail', { timeout: 180_000 }, async () => {
    const plenty = { max: 1_000_000 };
    const { app, config, services, administrator, addAccount, signIn, deliver, logs } = await install({
      database,
      trustedProxies: ['10.0.0.0/8'],
      limits: { passwordsPerClient: plenty, linksPerClient: plenty },
    });
    let admin = await administrator();
    const ann = await addAccount({ groups: ['staff'] });
    const real = {
      id: ann.id,
      name: 'staff',
      token: (await services.accountLinks.issueRecovery(ann.id, COMMAND)).url.slice(-43),
    };

    async function send(route, odd) {
      // Some requests succeed in signing the administrator out.
      if (!(await admin.session())) admin = await signIn('admin@example.com');
      const held = odd.isSignedIn ? [...admin.cookies] : [];
      const method = odd.method ?? route.method;
      const path = route.path.replace(/\{(\w+)\}/g, (_, name) => odd.segment ?? real[name] ?? 'x');
      const headers = {
        ...odd.headers,
        ...(odd.raw && { 'content-type': odd.raw.type }),
        cookie: [...odd.cookies, ...held].map((pair) => pair.join('=')).join('; '),
        'x-csrf-token': (await admin.session()).csrfToken,
        ...odd.spoilers,
      };
      const body = ['GET', 'HEAD'].includes(method)
        ? null
        : (odd.raw?.body ?? new URLSearchParams(odd.fields));
      const url = `${config.url}${path}${odd.suffix}?${new URLSearchParams(odd.query)}`;
      return app.fetch(new Request(url, { method, headers, body }), odd.peer);
    }

    for (const [seed, route] of app.routes.entries()) {
      const neverFails = fc.asyncProperty(oddRequest, async (odd) => {
        const { status } = await send(route, odd);
        expect(status, `${route.method} ${route.path}: ${JSON.stringify(logs.slice(-2))}`).toBeLessThan(500);
      });
      await fc.assert(neverFails, { seed, numRuns: RUNS_PER_ROUTE });
    }
    await deliver();
    expect(logs.filter(({ level }) => level === 'error')).toEqual([]);
  });
});
