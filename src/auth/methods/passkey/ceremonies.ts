import type { Clock } from '../../../base/clock.js';
import type { Config } from '../../../base/config/schema.js';
import { PosternError } from '../../../base/errors.js';
import type { Database } from '../../../storage/database.js';
import type { Browser } from '../../core/people/people.js';
import { perClient } from '../../core/throttle/limits.js';
import type { Throttle } from '../../core/throttle/throttle.js';
import type { Flows } from '../../core/tokens/flows.js';
import type { Kind } from './queries.js';
import { requirePasskeysOn, requireSecurityKeysOn } from './switch.js';
import type {
  AuthenticationState,
  PasskeyCredential,
  PasskeyService,
  PasskeyServiceOptions,
  RegistrationState,
} from './types.js';
import { createPasskeyService } from './webauthn.js';

/** What the page's script needs to ask the authenticator. `flow` comes back with the answer. */
export interface Challenge {
  options: object;
  flow: string;
}

/** What the page sends back. */
export interface PasskeyAnswer {
  flow: string;
  /** The browser's credential, as JSON. */
  credential: string;
  browser: Browser;
}

/** Each kind has its own flows, so a challenge for one never completes a ceremony of the other. */
const KINDS = {
  passkey: { use: 'passkeySignIn', creation: 'passkeyCreation', requireOn: requirePasskeysOn },
  securityKey: { use: 'securityKeyStep', creation: 'securityKeyCreation', requireOn: requireSecurityKeysOn },
};

export const FLOW_PURPOSES = Object.values(KINDS).flatMap(({ use, creation }) => [use, creation]);

interface Dependencies {
  db: Database;
  clock: Clock;
  config: Config;
  flows: Flows;
  throttle: Throttle;
}

/** The relying party is the public URL, and nothing that a request says. */
export function rpIdOf({ url }: Config): string {
  return new URL(url).hostname;
}

/** Keeps each challenge on the server, for one browser and one try. */
export function createCeremonies(
  { db, clock, config, flows, throttle }: Dependencies,
  kind: Kind = 'passkey',
) {
  const { use, creation, requireOn } = KINDS[kind];
  const { challengeMs: lifetimeMs } = config.passkeys;
  const isPasskey = kind === 'passkey';
  const origin = new URL(config.url).origin;
  // Made for each use, since the name may change.
  const webauthn = (
    userVerification: PasskeyServiceOptions['userVerification'] = isPasskey
      ? config.passkeys.userVerification
      : 'discouraged',
  ) =>
    createPasskeyService({
      rpId: rpIdOf(config),
      rpName: config.brand.name,
      origin,
      userVerification,
      residentKey: isPasskey ? 'required' : 'discouraged',
      lifetimeMs,
      clock,
    });

  async function begin(
    purpose: string,
    browser: Browser,
    make: () => Promise<{ options: object; state: object }>,
  ): Promise<Challenge> {
    requireOn(config);
    await throttle.take(
      perClient(config.limits.challengesPerClient, 'challenge-client', browser.requester.address),
    );
    const { options, state } = await make();
    return { options, flow: await flows.begin(db, { purpose, browser, owner: null, state }, lifetimeMs) };
  }

  async function take<State>(
    purpose: string,
    { flow, credential, browser }: PasskeyAnswer,
  ): Promise<{ state: State; response: unknown }> {
    requireOn(config);
    const taken = await flows.take<State>({ purpose, token: flow, browser });
    if (taken === undefined) throw new PosternError('passkey_expired');
    try {
      return { state: taken.state, response: JSON.parse(credential) };
    } catch {
      throw new PosternError('passkey_refused');
    }
  }

  /** The new credential, if the ceremony was begun for this very user. */
  async function completeCreation(
    userId: string,
    answer: PasskeyAnswer,
  ): ReturnType<PasskeyService['completeRegistration']> {
    const taken = await take<RegistrationState>(creation, answer);
    if (taken.state.userId !== userId) throw new PosternError('passkey_expired');
    return webauthn().completeRegistration(taken);
  }

  return {
    beginCreation: (
      input: Parameters<PasskeyService['beginRegistration']>[0],
      browser: Browser,
    ): Promise<Challenge> => begin(creation, browser, () => webauthn().beginRegistration(input)),
    completeCreation,
    beginSignIn: (browser: Browser): Promise<Challenge> =>
      begin(use, browser, webauthn().beginAuthentication),
    /** Only these can answer. Never call it before the first step: the list shows which keys an account has. */
    beginAmong: (
      credentials: PasskeyCredential[],
      asksForPin: boolean,
      browser: Browser,
    ): Promise<Challenge> =>
      begin(use, browser, () =>
        webauthn(asksForPin ? 'preferred' : undefined).beginAuthentication({ credentials }),
      ),
    takeSignIn: (answer: PasskeyAnswer) => take<AuthenticationState>(use, answer),
    verifySignIn: webauthn().completeAuthentication,
  };
}

export type Ceremonies = ReturnType<typeof createCeremonies>;
