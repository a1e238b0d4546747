import { z } from 'zod';
import type { PasskeyService, PasskeyServiceOptions } from '../../auth/methods/passkey/types.js';
import * as unchecked from '../../auth/methods/passkey/webauthn.js';
import { callback, checker, listOf, oneOf, text } from '../arguments.js';
import { checkedClock, lifetime, milliseconds, misuse, objectChecker } from './checks.js';

type Input<Method extends keyof PasskeyService> = Parameters<PasskeyService[Method]>[0];

const shaped = (what: string, fits: RegExp | ((value: string) => boolean)) =>
  z.stringFormat('shaped', fits, what);
const record = (checks: z.ZodRawShape) => z.looseObject(checks, 'an object');

const preference = oneOf(['discouraged', 'preferred', 'required']).optional();
const base64url = shaped('base64url text', /^[\w-]+={0,2}$/);
const descriptors = listOf(record({ id: base64url, transports: listOf(text).optional() }));
const state = { challenge: text, expiresAt: milliseconds };
/** A stranger's JSON, which the ceremony itself judges. */
const response = z.unknown().optional();

const checkOptions = objectChecker<PasskeyServiceOptions>('createPasskeyService', 'options', {
  rpId: shaped('a host name such as example.com', /^[^\s/:]+$/),
  rpName: text,
  // Native apps have origins of other forms.
  origin: shaped('an origin such as https://example.com, with no path or final slash', (origin) =>
    /^https?:/i.test(origin)
      ? URL.canParse(origin) && new URL(origin).origin === origin
      : /^[a-z-]+:\D/.test(origin),
  ),
  userVerification: preference,
  residentKey: preference,
  lifetimeMs: lifetime.optional(),
  clock: callback.optional(),
});
const checkBeginRegistration = objectChecker<Input<'beginRegistration'>>('beginRegistration', 'input', {
  user: record({
    id: shaped('a string of 1 to 64 bytes', (id) => id !== '' && Buffer.byteLength(id) <= 64),
    name: text,
    displayName: text.nullish(),
  }),
  exclude: descriptors.optional(),
  residentKey: preference,
});
const checkCompleteRegistration = objectChecker<Input<'completeRegistration'>>(
  'completeRegistration',
  'input',
  {
    state: record({ ...state, userId: text }),
    response,
  },
);
// Strict, since a list under another name would leave the ceremony open to every credential.
const checkBeginAuthentication = checker('beginAuthentication', {
  input: z.strictObject({ credentials: descriptors.optional() }, 'an object'),
});
const checkCompleteAuthentication = objectChecker<Input<'completeAuthentication'>>(
  'completeAuthentication',
  'input',
  {
    state: record({ ...state, credentialIds: listOf(text).nullish() }),
    response,
    // A visitor can name a credential that is not stored. That is a refusal, not a mistake.
    credential: record({
      id: base64url,
      userId: text,
      publicKey: base64url,
      counter: z.number('a number'),
    }).nullish(),
  },
);

/** Passkey ceremonies for one relying party. */
export function createPasskeyService(options: PasskeyServiceOptions): PasskeyService {
  checkOptions(options);
  const clock = checkedClock('createPasskeyService', options.clock);
  const service = unchecked.createPasskeyService({ ...options, clock });
  return {
    async beginRegistration(input) {
      checkBeginRegistration(input);
      return service.beginRegistration(input);
    },
    async completeRegistration(input) {
      checkCompleteRegistration(input);
      return service.completeRegistration(input);
    },
    async beginAuthentication(given = {}) {
      const input = Array.isArray(given) ? { credentials: given } : given;
      checkBeginAuthentication(input);
      // To a browser, an empty list means any credential: the opposite of what a person with no keys should get.
      if ('credentials' in input && !input.credentials?.length) {
        const fault = 'input.credentials must list at least one. To accept any passkey, leave it out';
        throw misuse('beginAuthentication', 'credentials', fault);
      }
      return service.beginAuthentication(input);
    },
    async completeAuthentication(input) {
      checkCompleteAuthentication(input);
      return service.completeAuthentication(input);
    },
  };
}
