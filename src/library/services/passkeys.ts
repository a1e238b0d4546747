import { z } from 'zod';
import type {
  PasskeyCredential,
  PasskeyService,
  PasskeyServiceOptions,
} from '../../auth/methods/passkey/types.js';
import * as unchecked from '../../auth/methods/passkey/webauthn.js';
import { anything, callback, checker, listOf, oneOf, orFalsy, text } from '../arguments.js';
import { checkedClock, milliseconds, misuse, objectChecker, storedNumber } from './checks.js';

type Input<Method extends keyof PasskeyService> = Parameters<PasskeyService[Method]>[0];
type Listing = Partial<Record<'credentials' | 'allowCredentials', Input<'beginRegistration'>['exclude']>>;

const shaped = (what: string, fits: RegExp | ((value: string) => boolean)) =>
  z.stringFormat('shaped', fits, what);
const record = (checks: z.ZodRawShape) => z.looseObject(checks, 'an object');

const preference = oneOf(['discouraged', 'preferred', 'required']).optional();
const descriptors = listOf(
  record({ id: shaped('base64url text', /^[\w-]+={0,2}$/), transports: listOf(text).nullish() }),
);
// Native apps have origins of other forms.
const origin = shaped('an origin such as https://example.com, with no path or final slash', (given) =>
  /^https?:/i.test(given)
    ? URL.canParse(given) && new URL(given).origin === given
    : /^[a-z-]+:\D/.test(given),
);

const checkOptions = objectChecker<PasskeyServiceOptions>('createPasskeyService', 'options', {
  rpId: shaped('a host name such as example.com', /^[^\s/:]+$/),
  rpName: text.nullish(),
  origin: z.preprocess((given) => (Array.isArray(given) ? given[0] : given), origin),
  userVerification: preference,
  residentKey: preference,
  lifetimeMs: milliseconds.optional(),
  clock: callback.optional(),
});
/** Only a registration shows the name. */
const checkName = checker('createPasskeyService', { 'options.rpName': text });
const checkBeginRegistration = objectChecker<Input<'beginRegistration'>>('beginRegistration', 'input', {
  user: record({
    id: shaped('a string of 1 to 64 bytes', (id) => id !== '' && Buffer.byteLength(id) <= 64),
    name: text,
    displayName: orFalsy(text),
  }),
  exclude: descriptors.optional(),
  residentKey: preference,
});
// The ceremony itself refuses a response, a state or a credential that is unsound, each with its own code.
const checkCompleteRegistration = objectChecker<Input<'completeRegistration'>>(
  'completeRegistration',
  'input',
  {
    state: record({}),
    response: anything,
  },
);
const checkOwner = checker('completeRegistration', { 'input.state.userId': text });
const checkBeginAuthentication = objectChecker<Listing>('beginAuthentication', 'input', {
  credentials: descriptors.optional(),
  allowCredentials: descriptors.nullish(),
});
const checkCompleteAuthentication = objectChecker<Input<'completeAuthentication'>>(
  'completeAuthentication',
  'input',
  {
    state: record({ credentialIds: listOf(text).nullish() }),
    response: anything,
    // A visitor can name a credential that is not stored. That is a refusal, not a mistake.
    credential: orFalsy(record({ counter: storedNumber.optional() })),
  },
);

/** The credentials that may answer, or undefined for any. An argument that is no list and holds none means any. */
function listedIn(given: unknown): Listing['credentials'] {
  const input: Listing = Array.isArray(given) ? { credentials: given } : { ...Object(given) };
  checkBeginAuthentication(input);
  // WebAuthn's own name for the list. To ignore it would leave the ceremony open to every credential.
  if (!('credentials' in input)) return input.allowCredentials?.length ? input.allowCredentials : undefined;
  if (input.credentials?.length) return input.credentials;
  // To a browser, an empty list means any credential: the opposite of what a person with no keys should get.
  const fault = 'input.credentials must list at least one. To accept any passkey, leave it out';
  throw misuse('beginAuthentication', 'credentials', fault);
}

/** Field by field, since a model's fields may be getters that a spread would miss. */
function withCounterAsNumber({ id, userId, publicKey, transports, counter }: PasskeyCredential) {
  return { id, userId, publicKey, transports, counter: Number(counter) };
}

/** Passkey ceremonies for one relying party. */
export function createPasskeyService(options: PasskeyServiceOptions): PasskeyService {
  if (Reflect.get(Object(options), 'requireUserVerification') && options.userVerification === undefined) {
    // Ignored, it would let in responses that its author means to refuse.
    const fault = 'options.requireUserVerification is unknown. Did you mean userVerification?';
    throw misuse('createPasskeyService', 'requireUserVerification', fault);
  }
  checkOptions(options);
  const clock = checkedClock('createPasskeyService', options.clock);
  const service = unchecked.createPasskeyService({ ...options, clock });
  return {
    async beginRegistration(input) {
      checkName(options.rpName);
      checkBeginRegistration(input);
      return service.beginRegistration(input);
    },
    async completeRegistration(input) {
      checkCompleteRegistration(input);
      const made = await service.completeRegistration(input);
      checkOwner(made.credential.userId);
      return made;
    },
    beginAuthentication: async (given) => service.beginAuthentication({ credentials: listedIn(given) }),
    async completeAuthentication(input) {
      checkCompleteAuthentication(input);
      const credential = input.credential && withCounterAsNumber(input.credential);
      return service.completeAuthentication({ ...input, credential });
    },
  };
}
