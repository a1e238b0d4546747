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

async function participantRule<Incoming>(space: SpaceOf<Incoming>, request: Incoming): Promise<AccessRule> {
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

/** The rule for one request. */
export type RuleFor<Incoming> = (request: Incoming) => AccessRule | Promise<AccessRule>;

/**
 * Every named guard, from a framework's way to make one. `Guards` is that framework's type for them, which says whom
 * each admits. A wrong argument is refused where a guard is made, and not at each visitor.
 */
export function namedGuards<Guards extends Record<keyof typeof rules, unknown>, Incoming>(
  guard: (ruleFor: RuleFor<Incoming>) => unknown,
): Guards {
  return {
    signedIn: () => guard(rules.signedIn),
    account: () => guard(rules.account),
    admin: () => guard(rules.admin),
    permission(name: string) {
      checkPermission(name);
      return guard(() => rules.permission(name));
    },
    participant: () => guard(rules.participant),
    participantOf(space: SpaceOf<Incoming>) {
      checkSpace(space);
      return guard((request) => participantRule(space, request));
    },
  } as Guards;
}
