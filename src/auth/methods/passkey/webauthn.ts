import type { AuthenticationResponseJSON, RegistrationResponseJSON } from '@simplewebauthn/server';
import { MINUTE_MS } from '../../../base/clock.js';
import { PosternError } from '../../../base/errors.js';
import type { AuthenticationState, Descriptor, PasskeyService, PasskeyServiceOptions } from './types.js';

/** COSE: Ed25519, ES256, ES384, ES512 and RS256. */
const ALGORITHMS = [-8, -7, -35, -36, -257];
const TRANSPORTS = ['ble', 'cable', 'hybrid', 'internal', 'nfc', 'smart-card', 'usb'];
/** WebAuthn §7.1. */
const MAX_CREDENTIAL_ID_BYTES = 1023;
const MAX_PUBLIC_KEY_BYTES = 2048;

const library = () => import('@simplewebauthn/server');
const bytesOf = (base64url: string): Uint8Array<ArrayBuffer> =>
  new Uint8Array(Buffer.from(base64url, 'base64url'));

/** All that a browser learns of a stored credential. It would refuse the null that a database gives for no transports. */
const descriptorOf = ({ id, transports }: Descriptor) => ({ id, transports: transports ?? undefined });

/** WebAuthn §6.1.1: synced passkeys always say 0. Any other counter that fails to rise points to a copy. */
export function isCounterSound(stored: number, presented: number): boolean {
  return presented > stored || (stored === 0 && presented === 0);
}

/** Our pages are never framed, so a ceremony inside another site's frame is not ours. */
function refuseFramed({ response }: AuthenticationResponseJSON | RegistrationResponseJSON): void {
  const { crossOrigin, topOrigin } = JSON.parse(Buffer.from(response.clientDataJSON, 'base64url').toString());
  if (crossOrigin || topOrigin) throw new Error('The ceremony was made in a cross-origin frame');
}

/** We ask for no attestation. One that comes anyway is dropped unread: checking it would fetch addresses that the sender chose. */
async function withoutAttestation(sent: RegistrationResponseJSON): Promise<RegistrationResponseJSON> {
  const { decodeAttestationObject, isoCBOR } = await import('@simplewebauthn/server/helpers');
  const authData = decodeAttestationObject(bytesOf(sent.response.attestationObject)).get('authData');
  const bare = new Map<string, Parameters<typeof isoCBOR.encode>[0]>([
    ['fmt', 'none'],
    ['attStmt', new Map()],
    ['authData', authData],
  ]);
  const attestationObject = Buffer.from(isoCBOR.encode(bare)).toString('base64url');
  return { ...sent, response: { ...sent.response, attestationObject } };
}

/** Passkey ceremonies for one relying party. */
export function createPasskeyService(party: PasskeyServiceOptions): PasskeyService {
  const {
    rpId,
    rpName,
    origin,
    userVerification = 'preferred',
    lifetimeMs = 5 * MINUTE_MS,
    clock = Date.now,
  } = party;
  const stateOf = ({ challenge }: { challenge: string }): AuthenticationState => ({
    challenge,
    expiresAt: clock() + lifetimeMs,
  });
  const expecting = ({ challenge }: AuthenticationState) => ({
    expectedChallenge: challenge,
    expectedOrigin: origin,
    expectedRPID: rpId,
    requireUserVerification: userVerification === 'required',
  });

  /** The response is a stranger's JSON. However it fails, the sender learns one thing and the cause keeps the rest. */
  async function judging<Result>(state: AuthenticationState, verify: () => Promise<Result>): Promise<Result> {
    if (!(clock() < state.expiresAt)) throw new PosternError('passkey_expired');
    return verify().catch((cause: unknown) => {
      throw new PosternError('passkey_refused', { cause });
    });
  }

  return {
    async beginRegistration({ user, exclude = [], residentKey = party.residentKey ?? 'required' }) {
      const options = await (await library()).generateRegistrationOptions({
        rpID: rpId,
        rpName,
        userID: new Uint8Array(Buffer.from(user.id)),
        userName: user.name,
        userDisplayName: user.displayName || user.name,
        timeout: lifetimeMs,
        attestationType: 'none',
        excludeCredentials: exclude.map(descriptorOf),
        authenticatorSelection: { residentKey, userVerification },
        supportedAlgorithmIDs: ALGORITHMS,
      });
      return { options, state: { ...stateOf(options), userId: user.id } };
    },

    completeRegistration: ({ state, response }) =>
      judging(state, async () => {
        const sent = response as RegistrationResponseJSON;
        refuseFramed(sent);
        const { registrationInfo } = await (await library()).verifyRegistrationResponse({
          ...expecting(state),
          response: await withoutAttestation(sent),
          supportedAlgorithmIDs: ALGORITHMS,
        });
        if (registrationInfo === undefined) throw new Error('The registration was not verified');
        const { id, publicKey, counter, transports } = registrationInfo.credential;
        if (id !== sent.id) throw new Error('The response names another credential than it holds');
        if (bytesOf(id).length > MAX_CREDENTIAL_ID_BYTES || publicKey.length > MAX_PUBLIC_KEY_BYTES) {
          throw new Error('The credential is too large');
        }
        const credential = {
          id,
          userId: state.userId,
          publicKey: Buffer.from(publicKey).toString('base64url'),
          counter,
          transports: TRANSPORTS.filter(
            (transport) => Array.isArray(transports) && transports.includes(transport),
          ),
        };
        return { credential, userVerified: registrationInfo.userVerified };
      }),

    async beginAuthentication(input = {}) {
      const credentials = Array.isArray(input) ? input : input.credentials;
      const options = await (await library()).generateAuthenticationOptions({
        rpID: rpId,
        userVerification,
        timeout: lifetimeMs,
        allowCredentials: credentials?.map(descriptorOf),
      });
      const listed = credentials && { credentialIds: credentials.map(({ id }) => id) };
      return { options, state: { ...stateOf(options), ...listed } };
    },

    async completeAuthentication({ state, response, credential }) {
      const { newCounter, userVerified } = await judging(state, async () => {
        const sent = response as AuthenticationResponseJSON;
        refuseFramed(sent);
        const { userHandle } = sent.response;
        if (
          sent.id !== credential.id ||
          (userHandle && Buffer.from(userHandle, 'base64url').toString() !== credential.userId)
        ) {
          throw new Error("The response is for another credential, or another user's");
        }
        // WebAuthn §7.2, step 5. The browser's own use of the list proves nothing.
        if (state.credentialIds && !state.credentialIds.includes(credential.id))
          throw new Error('The credential is not among those that were asked for');
        const { verified, authenticationInfo } = await (await library()).verifyAuthenticationResponse({
          ...expecting(state),
          response: sent,
          // The counter is judged below, after the signature, so that only the real key can raise that alarm.
          credential: { id: credential.id, publicKey: bytesOf(credential.publicKey), counter: 0 },
        });
        if (!verified) throw new Error('The signature is wrong');
        return authenticationInfo;
      });
      if (!isCounterSound(credential.counter, newCounter)) throw new PosternError('passkey_counter');
      return { counter: newCounter, userVerified };
    },
  };
}
