import { expect, onTestFinished, test } from 'vitest';
import * as forHono from '../../src/hono.js';
import { createPostern, PosternError } from '../../src/index.js';
import { SERVICE_SIGNATURES } from '../../src/library/service-signatures.js';
import { SIGNATURES } from '../../src/library/signatures.js';
import * as forNode from '../../src/node.js';
import { createTestPostern } from '../../src/testing.js';

const request = new Request('http://localhost:3000/auth/login');
/** These may be left out, or then find nothing: see loose-arguments.test.ts. */
const LOOSE_ARGUMENTS = ['query', 'options', 'connection', 'params', 'secret', 'id', 'listener'];
const WRONG = [undefined, null, 7.5, true, 'text', [7], { a: Symbol() }, () => {}, 7n, Symbol('wrong')];

async function populated() {
  const { postern, close } = await createTestPostern();
  onTestFinished(close);
  const { id } = await postern.accounts.add({ email: 'ann@example.com', groups: ['staff'] });
  await postern.spaces.add({
    slug: 'party',
    name: 'Party',
    state: 'open',
    fields: [{ name: 'diet', label: 'Diet', type: 'text' }],
  });
  const guest = await postern.participants.register('party', { name: 'Gus', email: 'gus@example.com' });
  await postern.apps.add({ name: 'wiki', url: 'https://wiki.example.com' });
  await postern.clients.add({ name: 'forge', redirectUris: ['https://forge.example.com/back'] });
  await postern.providers.add({ name: 'google', clientId: 'id', clientSecret: 'secret' });
  return { postern, id, guestId: guest.id };
}

/** Sound arguments for each method that takes more than strings. Each new record gets a name of its own. */
const soundCalls = ({ id, guestId }, n) => ({
  fetch: [request, {}],
  authenticate: [request, {}],
  guard: [request, { kinds: ['account'] }, {}],
  url: ['register', {}],
  on: ['signedIn', () => {}],
  'accounts.add': [{ email: `new${n}@example.com` }],
  'accounts.update': [id, {}],
  'accounts.changeClaims': [id, {}],
  'groups.add': [{ name: `group${n}` }],
  'groups.update': [{ name: 'staff' }],
  'groups.changeClaims': ['staff', {}],
  'spaces.add': [{ slug: `space${n}`, name: 'Space' }],
  'spaces.update': ['party', {}],
  'participants.register': ['party', { name: 'New', email: `new${n}@example.com` }],
  'participants.list': ['party', {}],
  'participants.update': [guestId, {}],
  'sessions.of': [{ kind: 'account', id }],
  'invites.create': [{ username: `invited${n}` }],
  'keys.add': [{ name: `key${n}` }],
  'apps.add': [{ name: `app${n}`, url: `https://app${n}.example.com` }],
  'apps.update': ['wiki', {}],
  'clients.add': [{ name: `client${n}`, redirectUris: ['https://client.example.com/back'] }],
  'clients.update': ['forge', {}],
  'clients.replaceSecret': ['forge'],
  'providers.add': [
    { name: `corp${n}`, issuer: `https://corp${n}.example.com`, clientId: 'a', clientSecret: 'b' },
  ],
  'providers.update': ['google', {}],
});

/** Every function on the instance, with its signature. */
function methodsOf(postern) {
  return Object.entries(postern).flatMap(([name, member]) =>
    typeof member === 'function'
      ? [[name, member, SIGNATURES[name]]]
      : Object.entries(member).map(([inner, method]) => [
          `${name}.${inner}`,
          method,
          SERVICE_SIGNATURES[name][inner],
        ]),
  );
}

function fieldsOf(schema) {
  const inner = schema.def.innerType ?? schema.def.out;
  return inner ? fieldsOf(inner) : Object.keys(schema.shape ?? {});
}

const errorOf = (call) =>
  Promise.resolve()
    .then(call)
    .then(
      () => undefined,
      (error) => error,
    );

test('every method names itself and the argument that is missing, null or of the wrong type', async () => {
  const site = await populated();
  const methods = methodsOf(site.postern);
  expect(methods.length).toBeGreaterThan(70);
  for (const [name, method, signature] of methods) {
    for (const [at, argument] of Object.keys(signature).entries()) {
      const isLoose = LOOSE_ARGUMENTS.includes(argument) || name === 'groups.remove';
      for (const wrong of [true, [7], 7n, ...(isLoose ? [] : [7.5, undefined, null])]) {
        const given = (soundCalls(site, 0)[name] ?? ['text', 'text']).slice(0, at).concat([wrong]);
        const error = await errorOf(() => method(...given));
        expect(error, `${name} ${argument} ${wrong}`).toBeInstanceOf(PosternError);
        expect(error).toMatchObject({ code: 'input_invalid', field: argument });
        expect(error.message).toContain(`${name}(): ${argument} must be`);
      }
    }
  }
});

test('whatever is passed as an argument or a field, a method works or refuses with a PosternError', async () => {
  const site = await populated();
  const crashes = [];
  let count = 0;
  for (const [name, method, signature] of methodsOf(site.postern)) {
    for (const [at, [argument, schema]] of Object.entries(signature).entries()) {
      for (const field of [undefined, ...fieldsOf(schema)]) {
        for (const wrong of WRONG) {
          const given =
            soundCalls(site, ++count)[name] ?? Object.keys(signature).map(() => (field ? {} : 'text'));
          given[at] = field ? { ...given[at], [field]: wrong } : wrong;
          const error = await errorOf(() => method(...given));
          const isRefusal = error instanceof PosternError && error.code !== 'storage_unavailable';
          if (error && !isRefusal) crashes.push(`${name} ${argument}.${field} = ${String(wrong)}: ${error}`);
        }
      }
    }
  }
  expect(crashes).toEqual([]);
});

test('an error names the field, never its value, and a method that returns a promise rejects', async () => {
  const { postern } = await populated();
  await expect(postern.invites.create()).rejects.toThrow(
    'invites.create(): invite must be an object, but is missing',
  );
  await expect(postern.invites.create({})).rejects.toMatchObject({ name: 'PosternError', field: 'username' });
  await expect(postern.accounts.add({ username: 'ben', password: 123456789012 })).rejects.toMatchObject({
    field: 'password',
    message: 'accounts.add(): account.password must be a string, but is a number',
  });
  await expect(postern.apps.update('wiki', { anyAccount: 'false' })).rejects.toThrow(
    'changes.anyAccount must be true or false',
  );
  await expect(postern.authenticate({ url: '/', headers: {} })).rejects.toThrow(
    'must be a Fetch API Request',
  );
  expect(() => postern.url('logn')).toThrow(/page must be one of .*"login"/);
});

test('what is looser than the types, and has one meaning, is taken', async () => {
  const { postern, id } = await populated();
  expect((await postern.accounts.list({ page: '1', pageSize: '5', group: null })).items).toHaveLength(1);
  const account = await postern.accounts.update(id, {
    name: 'Ann',
    groups: null,
    emailVerified: 'false',
    other: 1,
  });
  expect(account).toMatchObject({ name: 'Ann', groups: ['staff'], emailVerified: false });
  const space = await postern.spaces.find('party');
  expect(await postern.spaces.update('party', { ...space, isPrivate: 1 })).toMatchObject({ isPrivate: true });
  expect(await Promise.all([id].map(postern.accounts.find))).toEqual([account]);
  expect((await postern.fetch(request, null)).status).toBe(200);
  expect((await postern.guard(request, { kinds: ['account'], permission: undefined })).status).toBe(401);
});

test.for([
  ['Hono', forHono],
  ['Node', forNode],
])('the %s adapter checks its arguments when the app is put together', async ([, adapter]) => {
  const { postern } = await populated();
  for (const [name, make] of Object.entries(adapter)) {
    for (const wrong of [undefined, null, {}, 'text'])
      expect(() => make(wrong)).toThrow(`${name}(): postern must be`);
    expect(() => make(Promise.resolve(postern))).toThrow('is a promise: await it');
  }
  for (const [name, guard] of Object.entries(adapter.guards(postern)).filter(
    ([, { length }]) => length > 0,
  )) {
    for (const wrong of [7, ['text']]) expect(() => guard(wrong)).toThrow(`guards.${name}(): `);
  }
  expect(() => adapter.guards(postern).permission(7)).toThrow('name must be a string, but is a number');
});

test('createPostern checks the options that are not settings, before it opens anything', async () => {
  const wrong = [
    null,
    'url',
    { mail: null },
    { mail: { transport: {} } },
    { logger: {} },
    { checkOldSystem: true },
  ];
  for (const options of wrong)
    await expect(createPostern(options)).rejects.toThrow('createPostern(): options');
});
