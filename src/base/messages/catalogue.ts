import { accountMessages } from './account.js';
import { appConsoleMessages } from './app-console.js';
import { appRuleMessages } from './app-rules.js';
import { appMessages } from './apps.js';
import { auditMessages } from './audit.js';
import { claimMessages } from './claims.js';
import { commonMessages } from './common.js';
import { consoleMessages } from './console.js';
import { deviceMessages } from './device.js';
import { errorMessages } from './errors.js';
import { importMessages } from './importing.js';
import { indieAuthMessages } from './indieauth.js';
import { languageMessages } from './language.js';
import { ldapMessages } from './ldap.js';
import { mailMessages } from './mail.js';
import { openIdMessages } from './openid.js';
import { providerMessages } from './providers.js';
import { securityKeyMessages } from './security-keys.js';
import { settingsMessages } from './settings.js';
import { signInMessages } from './sign-in.js';
import { signUpMessages } from './sign-up.js';
import { spaceMessages } from './spaces.js';
import { wayInMessages } from './ways-in.js';
import { welcomeMessages } from './welcome.js';

/** Every word of the pages and the mail. Operators override entries by key, so a key is never renamed. */
export const catalogue = {
  ...commonMessages,
  ...errorMessages,
  ...signInMessages,
  ...accountMessages,
  ...consoleMessages,
  ...settingsMessages,
  ...spaceMessages,
  ...appMessages,
  ...appRuleMessages,
  ...appConsoleMessages,
  ...wayInMessages,
  ...securityKeyMessages,
  ...importMessages,
  ...auditMessages,
  ...indieAuthMessages,
  ...providerMessages,
  ...ldapMessages,
  ...openIdMessages,
  ...deviceMessages,
  ...signUpMessages,
  ...claimMessages,
  ...languageMessages,
  ...mailMessages,
  ...welcomeMessages,
};

export type MessageKey = keyof typeof catalogue;

/** What follows `Prefix` in the catalogue's keys. */
export type KeysUnder<Prefix extends string, Key = MessageKey> = Key extends `${Prefix}${infer Rest}`
  ? Rest
  : never;

export function isMessageKey(key: string): key is MessageKey {
  return Object.hasOwn(catalogue, key);
}
