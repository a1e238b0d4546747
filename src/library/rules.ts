import { z } from 'zod';
import { ADMIN_PERMISSION } from '../auth/core/people/directory.js';
import type { AccessRule } from '../auth/core/people/principal.js';
import { checker, orFalsy, text } from './arguments.js';

// What each named guard admits, for every framework alike.

export const rules = {
  signedIn: (): AccessRule => ({ kinds: ['account', 'participant'] }),
  account: (): AccessRule => ({ kinds: ['account'] }),
  admin: (): AccessRule => ({ kinds: ['account'], permission: ADMIN_PERMISSION }),
  permission: (name: string | undefined): AccessRule => ({ kinds: ['account', 'service'], permission: name }),
  participant: (): AccessRule => ({ kinds: ['participant'] }),
  participantOf: (space: string | undefined): AccessRule => ({ kinds: ['participant'], space }),
};

/** A space's slug or id, or a function that reads one from the request. */
export type SpaceOf<Incoming> =
  string | ((request: Incoming) => string | undefined | Promise<string | undefined>);

export async function participantRule<Incoming>(
  space: SpaceOf<Incoming>,
  request: Incoming,
): Promise<AccessRule> {
  const named = typeof space === 'function' ? await space(request) : space;
  // A visitor can make a query's value a list. That names no space, and is no mistake of the host's.
  return rules.participantOf(typeof named === 'string' ? named : undefined);
}

// A guard for a name that is not set, such as an optional variable's, admits nobody.
export const checkPermission = checker('guards.permission', { name: orFalsy(text) });
const checkSpace = checker('guards.participantOf', {
  space: orFalsy(
    z.custom((value) => ['string', 'function'].includes(typeof value), 'a slug, an id or a function'),
  ),
});

/** Refuses a wrong argument where a guard is made, and not at each visitor. */
export function checkedGuards<
  Guards extends Record<'permission' | 'participantOf', (...given: never[]) => unknown>,
>(guards: Guards): Guards {
  const after =
    (check: (first: unknown) => void, make: (...given: never[]) => unknown) =>
    (first: never, ...rest: never[]) => {
      check(first);
      return make(first, ...rest);
    };
  return {
    ...guards,
    permission: after(checkPermission, guards.permission),
    participantOf: after(checkSpace, guards.participantOf),
  };
}
