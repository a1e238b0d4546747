import type { Translation } from './translation.js';
import { welcomeMessages } from './welcome.js';

/** On a site that sends no mail, some messages give way to a twin ending in `.held`. An operator's own wording does not. */
export function withHeldTwins(overrides: Translation = {}): Translation {
  const twins = Object.entries(overrides)
    .map(([key, text]) => [`${key}.held`, text] as const)
    .filter(([twin]) => Object.hasOwn(welcomeMessages, twin));
  return { ...Object.fromEntries(twins), ...overrides };
}
