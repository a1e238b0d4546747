import { createHash, generateKeyPairSync, randomBytes, sign } from 'node:crypto';
import { isoCBOR } from '@simplewebauthn/server/helpers';

const FLAGS = { present: 0x01, verified: 0x04, backupEligible: 0x08, backedUp: 0x10, attested: 0x40 };
const sha256 = (data) => createHash('sha256').update(data).digest();
const base64url = (bytes) => Buffer.from(bytes).toString('base64url');

function bigEndian(value, size) {
  const bytes = Buffer.alloc(size);
  bytes.writeUIntBE(value, 0, size);
  return bytes;
}

function coseKey(publicKey) {
  const { x, y } = publicKey.export({ format: 'jwk' });
  const point = (text) => new Uint8Array(Buffer.from(text, 'base64url'));
  return isoCBOR.encode(new Map().set(1, 2).set(3, -7).set(-1, 1).set(-2, point(x)).set(-3, point(y)));
}

/**
 * A browser and an authenticator in software, with one real ES256 key. `habits` hold for every ceremony, and
 * `once` for one: `origin`, `rpId`, `counter`, `userHandle`, `clientData` to add, and any of the FLAGS.
 */
export function createAuthenticator({ idBytes = 32, ...habits } = {}) {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const rawId = randomBytes(idBytes);
  const id = base64url(rawId);
  let userHandle;

  function prepare(type, challenge, rpId, once) {
    const how = { origin: 'http://localhost:8420', rpId, present: true, verified: true, ...habits, ...once };
    const flags = Object.entries(FLAGS).reduce((all, [name, bit]) => (how[name] ? all | bit : all), 0);
    return {
      clientData: JSON.stringify({ type, challenge, origin: how.origin, ...how.clientData }),
      head: Buffer.concat([sha256(how.rpId), bigEndian(flags, 1), bigEndian(how.counter ?? 0, 4)]),
    };
  }
  const credential = (response) => ({
    id,
    rawId: id,
    type: 'public-key',
    clientExtensionResults: {},
    response,
  });

  return {
    id,
    create({ challenge, rp, user }, once = {}) {
      userHandle = user.id;
      const { clientData, head } = prepare('webauthn.create', challenge, rp.id, { ...once, attested: true });
      const authData = Buffer.concat([
        head,
        Buffer.alloc(16),
        bigEndian(idBytes, 2),
        rawId,
        coseKey(publicKey),
      ]);
      const attestation = new Map()
        .set('fmt', 'none')
        .set('attStmt', new Map())
        .set('authData', new Uint8Array(authData));
      return credential({
        clientDataJSON: base64url(clientData),
        attestationObject: base64url(isoCBOR.encode(attestation)),
        transports: ['internal'],
      });
    },
    get({ challenge, rpId }, once = {}) {
      const { clientData, head } = prepare('webauthn.get', challenge, rpId, once);
      return credential({
        clientDataJSON: base64url(clientData),
        authenticatorData: base64url(head),
        signature: base64url(sign('sha256', Buffer.concat([head, sha256(clientData)]), privateKey)),
        userHandle: once.userHandle ?? userHandle,
      });
    },
  };
}

/** Does what a page's script does, up to the point of sending: `form` is what to post to `path`. */
export async function answerPrompt(browser, path, authenticator, { fields, ...once } = {}) {
  const { hidden } = await browser.get(path);
  const asked = await browser.post(`${path}/options`, { ...hidden, ...fields });
  if (asked.status !== 200) throw new Error(`No challenge: ${asked.status} ${asked.text}`);
  const { options, flow } = asked.json();
  const credential = JSON.stringify(authenticator[options.user ? 'create' : 'get'](options, once));
  return { options, form: { ...hidden, ...fields, passkey_flow: flow, passkey_credential: credential } };
}

export async function usePasskey(browser, path, authenticator, once) {
  return browser.post(path, (await answerPrompt(browser, path, authenticator, once)).form);
}

export function addPasskey(browser, authenticator, { name = 'Laptop', home = '/account', ...once } = {}) {
  return usePasskey(browser, `${home}/passkeys/new`, authenticator, { fields: { name }, ...once });
}

/** A new browser, and what it was told when it tried the passkey. */
export async function tryPasskey(site, authenticator, once) {
  const browser = site.visitor();
  return { browser, ...(await usePasskey(browser, '/login/passkey', authenticator, once)) };
}
