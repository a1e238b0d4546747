import { ADMIN_PERMISSION } from '../auth/accounts/directory.js';
import type { AccessRule } from '../auth/principal.js';

// What each named guard admits, for every framework alike. A name that is missing at run time, as an
// undefined variable in JavaScript is, must narrow a rule to nobody and never drop its condition.

export const rules = {
  signedIn: (): AccessRule => ({ kinds: ['account', 'participant'] }),
  account: (): AccessRule => ({ kinds: ['account'] }),
  admin: (): AccessRule => ({ kinds: ['account'], permission: ADMIN_PERMISSION }),
  permission: (name: string | undefined): AccessRule => ({ kinds: ['account'], permission: name ?? '' }),
  participant: (): AccessRule => ({ kinds: ['participant'] }),
  participantOf: (space: string | undefined): AccessRule => ({ kinds: ['participant'], space: space ?? '' }),
};

/** A space's slug or id, or a function that reads one from the request. */
export type SpaceOf<Incoming> =
  string | ((request: Incoming) => string | undefined | Promise<string | undefined>);

export async function participantRule<Incoming>(
  space: SpaceOf<Incoming>,
  request: Incoming,
): Promise<AccessRule> {
  return rules.participantOf(typeof space === 'function' ? await space(request) : space);
}
