import type { MethodContext, MethodRules } from '../contract.js';
import { type Ceremonies, createCeremonies, FLOW_PURPOSES, rpIdOf } from './ceremonies.js';
import { createPasskeys, type Passkeys } from './passkeys.js';
import { credentialsOf, deletePasskeysOf, hostsOtherThan, passkeysOf } from './queries.js';
import { createPasskeySignIn, type PasskeySignIn } from './sign-in.js';
import { arePasskeysOn } from './switch.js';

export interface PasskeyServices {
  passkeys: Passkeys;
  passkeySignIn: PasskeySignIn;
  passkeyCeremonies: Ceremonies;
  securityKeys: Passkeys;
  securityKeyCeremonies: Ceremonies;
}

async function warnOfFormerHosts({ db, config, log }: MethodContext): Promise<void> {
  for (const host of await hostsOtherThan(db, rpIdOf(config))) {
    log.warn(
      { host },
      `Some passkeys are bound to ${host} and do not work at ${config.url}. Their owners have to sign in another way and add new ones.`,
    );
  }
}

export const rules: MethodRules<PasskeyServices> = {
  name: 'passkey',
  amr: 'pop',
  isOn: arePasskeysOn,
  isWayInFor: async (db, account, { config }) =>
    (await passkeysOf(db, account)).some(({ rpId }) => rpId === rpIdOf(config)),
  removeCredentials: deletePasskeysOf,
  hasCredentialsToReview: async (db, person) => (await credentialsOf(db, person)).length > 0,
  describeCredentials: async (db, person) =>
    (await credentialsOf(db, person)).map(({ kind, name, createdAt, lastUsedAt }) => ({
      ...(kind === 'securityKey' && { method: kind }),
      name,
      createdAt,
      lastUsedAt,
    })),
  flowPurposes: FLOW_PURPOSES,
  create(context) {
    const ceremonies = createCeremonies(context);
    const securityKeyCeremonies = createCeremonies(context, 'securityKey');
    return {
      services: {
        passkeys: createPasskeys({ ...context, ceremonies }),
        passkeySignIn: createPasskeySignIn({ ...context, ceremonies }),
        passkeyCeremonies: ceremonies,
        securityKeys: createPasskeys({ ...context, ceremonies: securityKeyCeremonies }, 'securityKey'),
        securityKeyCeremonies,
      },
      atStart: () => warnOfFormerHosts(context),
    };
  },
};
