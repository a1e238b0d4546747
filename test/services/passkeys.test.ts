import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { createPasskeyService, PosternError } from '../../src/services.js';
import { createAuthenticator } from '../support/authenticator.js';

const PARTY = { rpId: 'example.com', rpName: 'Example', origin: 'https://example.com' };
const REFUSED = { code: 'passkey_refused' };
const stored = (value) => JSON.parse(JSON.stringify(value));

/** Each half of a ceremony gets a service of its own, so only the state can carry anything over. */
async function register(key, once, options) {
  const begun = await createPasskeyService(PARTY).beginRegistration({ user: { id: 'u1', name: 'ann' } });
  const response = key.create(begun.options, { origin: PARTY.origin, ...once });
  return createPasskeyService({ ...PARTY, ...options }).completeRegistration(
    stored({ state: begun.state, response }),
  );
}

async function authenticate(key, credential, once, options) {
  const begun = await createPasskeyService(PARTY).beginAuthentication();
  const response = key.get(begun.options, { origin: PARTY.origin, ...once });
  return createPasskeyService({ ...PARTY, ...options }).completeAuthentication(
    stored({ state: begun.state, response, credential }),
  );
}

test('an ES256 key registers and authenticates, with state and credential kept as JSON', async () => {
  const key = createAuthenticator();
  const { credential, userVerified } = await register(key, { counter: 3 });
  expect([credential, userVerified]).toMatchObject([{ id: key.id, userId: 'u1', counter: 3 }, true]);
  expect(await authenticate(key, credential, { counter: 4, verified: false })).toEqual({
    counter: 4,
    userVerified: false,
  });
  await expect(authenticate(key, credential, { counter: 3 })).rejects.toMatchObject({
    code: 'passkey_counter',
  });
});

test.each([
  ['another origin', { origin: 'https://app.example.com' }],
  ['another relying party', { rpId: 'example.org' }],
  ['another challenge', { clientData: { challenge: 'AAAA' } }],
  ['another kind of ceremony', { clientData: { type: 'payment.get' } }],
  ['a frame in another site', { clientData: { crossOrigin: true } }],
  ['nobody present', { present: false }],
  ['no verification where it is required', { verified: false }, { userVerification: 'required' }],
  ['an expired state', {}, { clock: () => Date.now() + 300_000 }, { code: 'passkey_expired' }],
])('both ceremonies refuse %s', async (_name, once, options = {}, refusal = REFUSED) => {
  const key = createAuthenticator();
  const { credential } = await register(key);
  await expect(register(key, once, options)).rejects.toMatchObject(refusal);
  await expect(authenticate(key, credential, once, options)).rejects.toMatchObject(refusal);
});

test("another key's signature is refused before its counter is looked at, as is another user's handle", async () => {
  const [key, other] = [createAuthenticator(), createAuthenticator()];
  const { credential } = await register(key, { counter: 9 });
  await expect(authenticate(other, { ...credential, id: other.id })).rejects.toMatchObject(REFUSED);
  await expect(authenticate(key, credential, { counter: 10, userHandle: 'dTI' })).rejects.toMatchObject(
    REFUSED,
  );
});

test('an oversized credential ID and a response of the wrong shape are refusals', async () => {
  await expect(register(createAuthenticator({ idBytes: 1024 }))).rejects.toMatchObject(REFUSED);
  const service = createPasskeyService(PARTY);
  const { state } = await service.beginRegistration({ user: { id: 'u1', name: 'ann' } });
  for (const response of [null, 'text', {}, { response: {} }])
    await expect(service.completeRegistration({ state, response })).rejects.toBeInstanceOf(PosternError);
});

const REFUSED_BY_POLICY = {
  'none-es256-crossOrigin': /cross-origin frame/,
  'none-es256-topOrigin': /cross-origin frame/,
  'packed-ed448': /alg "-53"/,
};

// The file is the W3C's and is not in this repository. Without it there are no such tests, rather than skipped ones.
if (process.env.WEBAUTHN_VECTORS) {
  const { rpId, origin, vectors } = JSON.parse(readFileSync(process.env.WEBAUTHN_VECTORS, 'utf8'));
  const service = createPasskeyService({ rpId, origin, rpName: 'Example' });
  const base64url = (hex) => Buffer.from(hex, 'hex').toString('base64url');

  function inputOf(vector, ceremony, fields) {
    const id = base64url(vector.registration.credential_id);
    const response = Object.fromEntries(fields.map((field) => [field, base64url(vector[ceremony][field])]));
    return {
      state: { challenge: base64url(vector[ceremony].challenge), expiresAt: Infinity, userId: 'u1' },
      response: { id, rawId: id, type: 'public-key', response },
    };
  }

  describe('the test vectors of WebAuthn Level 3', () => {
    for (const vector of vectors) {
      const registered = () =>
        service.completeRegistration(
          inputOf(vector, 'registration', ['clientDataJSON', 'attestationObject']),
        );
      const reason = REFUSED_BY_POLICY[vector.id];
      if (reason) {
        test(`${vector.id} is refused by policy: ${reason.source}`, async () => {
          await expect(registered()).rejects.toMatchObject({
            ...REFUSED,
            cause: { message: expect.stringMatching(reason) },
          });
        });
        continue;
      }
      test(`${vector.id} registers and authenticates`, async () => {
        const { credential } = await registered();
        const input = inputOf(vector, 'authentication', ['clientDataJSON', 'authenticatorData', 'signature']);
        const userVerified = (Buffer.from(vector.authentication.authenticatorData, 'hex')[32] & 4) !== 0;
        expect(await service.completeAuthentication({ ...input, credential })).toEqual({
          counter: 0,
          userVerified,
        });
      });
    }
  });
}
