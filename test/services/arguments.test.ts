import { once } from 'node:events';
import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { createInviteService, createPasskeyService, createPasswordService } from '../../src/services.js';
import { createAuthenticator } from '../support/authenticator.js';

const PASSWORD = 'lantern moss quarry violin';
const PARTY = { rpId: 'example.com', rpName: 'Example', origin: 'https://example.com' };
const KIM = { username: 'kim', createdBy: 'ann' };
const user = { id: 'u1', name: 'ann' };
const state = { challenge: 'AAAA', expiresAt: 1 };
const stored = { id: 'AAAA', userId: 'u1', publicKey: 'AAAA', counter: 0 };

const passwords = createPasswordService({ argon2: { memoryKib: 1024, iterations: 1 } });
const passkeys = (options) => createPasskeyService({ ...PARTY, ...options });
const invites = (repository, options) =>
  createInviteService({
    repository: {
      insert: async () => {},
      find: async () => ({ expiresAt: Number.MAX_SAFE_INTEGER, usedAt: null }),
      markUsed: async () => true,
      deleteExpired: async () => 0,
      ...repository,
    },
    ...options,
  });
const failureOf = (call) =>
  (async () => call())().then(
    () => undefined,
    (error) => error,
  );

test('swapped arguments are named as such, and neither is quoted', async () => {
  const bcrypt = createPasswordService({ algorithm: 'bcrypt', bcryptCost: 10 });
  for (const hash of [await passwords.hash(PASSWORD), await bcrypt.hash(PASSWORD)]) {
    for (const call of [
      () => passwords.verify(hash, PASSWORD),
      () => passwords.verify(hash, '!lantern*'),
      () => passwords.isOutdated(PASSWORD, hash),
    ]) {
      const error = await failureOf(call);
      expect(error).toMatchObject({ code: 'input_invalid', message: expect.stringContaining('swapped') });
      expect([inspect(error).includes('lantern'), inspect(error).includes(hash)]).toEqual([false, false]);
    }
  }
});

test('a hash typed as a password is an ordinary password, whatever the account has in place of a hash', async () => {
  const typed = await passwords.hash(PASSWORD);
  const markers = [null, '', '!', '*', 'x', 'NULL', `!${'a1'.repeat(20)}`, `!${typed}`];
  const unreadable = [
    '$argon2id$broken',
    `$P$B${'a'.repeat(30)}`,
    'ab'.repeat(16),
    'abJnggxhB/yWI',
    `${typed}\n`,
  ];
  for (const hash of [typed, ...markers, ...unreadable])
    expect(await passwords.verify(typed, hash), hash).toBe(false);
  const own = await passwords.hash(typed);
  expect([await passwords.verify(typed, own), passwords.isOutdated(own, typed)]).toEqual([true, false]);
});

test.each([
  ['options must be an object', () => createPasswordService(null)],
  ['password must be a string, but is missing', () => passwords.hash()],
  ['password must be a string, but is null', () => passwords.verify(null, PASSWORD)],
  ['or null for an unknown user, but is missing', () => passwords.verify(PASSWORD)],
  ['but is a promise', () => passwords.verify(PASSWORD, Promise.resolve(''))],
  ['hash must be a string', () => passwords.isOutdated(null, PASSWORD)],
  ['options must be an object, but is missing', () => createPasskeyService()],
  ['options.rpId must be a host name', () => passkeys({ rpId: 'https://example.com' })],
  ['options.origin must be an origin', () => passkeys({ origin: 'https://example.com/' })],
  ['options.origin must be an origin', () => passkeys({ origin: 'localhost:3000' })],
  ['options.userVerification must be one of', () => passkeys({ userVerification: true })],
  ['Did you mean userVerification?', () => passkeys({ requireUserVerification: true })],
  ['options.residentKey must be one of', () => passkeys({ residentKey: 'no' })],
  ['options.lifetimeMs must be a number', () => passkeys({ lifetimeMs: '300000' })],
  ['clock() must be a number', () => passkeys({ clock: () => new Date() }).beginAuthentication()],
  [
    'user.id must be a string of 1 to 64 bytes',
    () => passkeys().beginRegistration({ user: { ...user, id: 'é'.repeat(33) } }),
  ],
  ['input.user must be an object', () => passkeys().beginRegistration(user)],
  ['options.rpName must be a string', () => passkeys({ rpName: undefined }).beginRegistration({ user })],
  ['must list at least one', () => passkeys().beginAuthentication({ credentials: [] })],
  ['must list at least one', () => passkeys().beginAuthentication({ credentials: undefined })],
  ['must list at least one', () => passkeys().beginAuthentication([])],
  ['credentials.0 must be an object', () => passkeys().beginAuthentication({ credentials: ['AAAA'] })],
  [
    'input.state must be an object',
    () => passkeys().completeAuthentication({ state: '{}', credential: stored }),
  ],
  [
    'counter must be a number',
    () => passkeys().completeAuthentication({ state, credential: { ...stored, counter: null } }),
  ],
  ['repository.find must be a function', () => invites({ find: undefined }).validate('x')],
  ['options.lifetimeMs must be a number', () => invites({}, { lifetimeMs: Number.NaN })],
  ['invite.username must be a string, but is missing', () => invites().create({ createdBy: 'ann' })],
  ['invite.groups must be an array', () => invites().create({ ...KIM, groups: 'staff' })],
  ['token must be a string', () => invites().validate()],
  ['token must be a string', () => invites().markUsed({ token: 'x' })],
  ['keepMs must be a number of zero or more', () => invites().cleanUp(-1)],
  ['repository.find()', () => invites({ find: async () => ({ expires_at: 0, usedAt: null }) }).validate('x')],
  ['repository.markUsed()', () => invites({ markUsed: async () => ({ rowCount: 0 }) }).markUsed('x')],
])('a misuse is refused: %s', async (words, call) => {
  const error = await failureOf(call);
  expect(error).toMatchObject({ code: 'input_invalid', message: expect.stringContaining(words) });
  expect(error.message).not.toContain(PASSWORD);
});

test('a caller’s own fields pass, and so do a driver’s big integers and row counts', async () => {
  const service = invites(
    { find: async () => ({ expiresAt: '9999999999999', usedAt: null }), markUsed: async () => 1 },
    { db: {} },
  );
  expect((await service.create({ ...KIM, id: 7, role: 'alto' })).invite.username).toBe('kim');
  expect(await service.markUsed('x')).toBe(true);
});

test('a field that looks misspelt is ignored, with a warning', async () => {
  const warned = once(process, 'warning');
  expect((await invites().create({ ...KIM, groupId: 7 })).invite.groups).toEqual([]);
  expect((await warned)[0].message).toBe('create(): invite.groupId is ignored. Did you mean groups?');
});

test('invites take a partial repository, ids that are numbers, and any lifetime', async () => {
  const repository = Object.assign(() => {}, { insert() {} });
  for (const lifetimeMs of [0, -1, Number.POSITIVE_INFINITY]) {
    const service = createInviteService({ repository, lifetimeMs, clock: () => 0 });
    const { invite } = await service.create({ username: 'kim', createdBy: 7 });
    expect(invite).toMatchObject({ createdBy: 7, expiresAt: lifetimeMs });
  }
  for (const keepMs of [null, '60000']) expect(await invites().cleanUp(keepMs)).toBe(0);
  const marked = (outcome) => invites({ markUsed: async () => outcome }).markUsed('x');
  expect(await Promise.all([1n, { id: 1 }, 0n, '0', undefined].map(marked))).toEqual([
    true,
    true,
    false,
    false,
    false,
  ]);
});

test('passkeys take several origins, and a state and a credential as a database gives them', async () => {
  const service = passkeys({ origin: ['https://www.example.com', PARTY.origin] });
  const key = createAuthenticator({ origin: PARTY.origin });
  const begun = await service.beginRegistration({ user, exclude: [{ id: 'AAAA', transports: null }] });
  expect(JSON.stringify(begun.options.excludeCredentials)).not.toContain('null');
  const made = { ...begun, response: key.create(begun.options) };
  const { credential } = await service.completeRegistration(made);
  await expect(
    service.completeRegistration({ ...made, state: { ...begun.state, userId: undefined } }),
  ).rejects.toThrow('state.userId must be a string');

  async function signIn(row, counter, ignored) {
    const { options, state } = await service.beginAuthentication(ignored);
    return service
      .completeAuthentication({
        state: { ...state, expiresAt: String(state.expiresAt) },
        response: key.get(options, { counter }),
        credential: { ...credential, ...row },
      })
      .then(
        (proof) => proof.counter,
        (error) => error.code,
      );
  }
  expect(await signIn({ counter: '9' }, 10, null)).toBe(10);
  expect(await signIn({ counter: '0' }, 0, { username: 'ann' })).toBe(0);
  expect(
    await signIn({ counter: 9n, publicKey: Buffer.from(credential.publicKey, 'base64url') }, 10, 'ann'),
  ).toBe(10);
  expect(await signIn({ counter: '10' }, 9)).toBe('passkey_counter');
  expect(await signIn({ publicKey: undefined }, 1)).toBe('passkey_refused');
  for (const complete of [service.completeRegistration, service.completeAuthentication])
    await expect(complete({ state: {}, credential })).rejects.toMatchObject({ code: 'passkey_expired' });
});

test('residentKey is required unless the service or the call chooses', async () => {
  const asked = async (options, input) =>
    (await passkeys(options).beginRegistration({ user, ...input })).options.authenticatorSelection;
  expect(await asked()).toMatchObject({ residentKey: 'required', requireResidentKey: true });
  expect(await asked({ residentKey: 'discouraged' })).toMatchObject({
    residentKey: 'discouraged',
    requireResidentKey: false,
  });
  expect((await asked({ residentKey: 'discouraged' }, { residentKey: 'preferred' })).residentKey).toBe(
    'preferred',
  );
});

test('only a listed credential can answer, and the browser learns only its id and transports', async () => {
  const service = passkeys({ residentKey: 'discouraged' });
  async function register(id) {
    const key = createAuthenticator({ origin: PARTY.origin, verified: false });
    const begun = await service.beginRegistration({ user: { id, name: id } });
    return {
      key,
      ...(await service.completeRegistration({ ...begun, response: key.create(begun.options) })),
    };
  }
  const [ann, bob] = [await register('ann'), await register('bob')];
  for (const input of [
    { credentials: [ann.credential] },
    { allowCredentials: [ann.credential] },
    [ann.credential],
  ]) {
    const { options, state } = JSON.parse(JSON.stringify(await service.beginAuthentication(input)));
    expect(options.allowCredentials).toEqual([
      { id: ann.key.id, transports: ['internal'], type: 'public-key' },
    ]);
    const answer = ({ key, credential }) =>
      service.completeAuthentication({ state, credential, response: key.get(options, { userHandle: '' }) });
    expect(await answer(ann)).toEqual({ counter: 0, userVerified: false });
    for (const other of [bob, { ...ann, credential: undefined }])
      await expect(answer(other)).rejects.toMatchObject({ code: 'passkey_refused' });
  }
});
