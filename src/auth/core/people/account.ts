import type { JsonValue } from '../../../base/plain-json.js';

/** A host app's own facts about an account: up to 4,096 bytes of JSON. */
export type AccountData = Record<string, JsonValue>;

/** A lasting identity. It has an email address, a username or both. Times are milliseconds since 1970. */
export interface Account {
  kind: 'account';
  id: string;
  /** Whether it comes from an LDAP directory, which alone sets its password, name and email address. */
  isManaged: boolean;
  email: string | null;
  /** Whether the email address is known to be this person's. False if there is none. */
  emailVerified: boolean;
  username: string | null;
  name: string;
  /** The parts of the name, where someone has stated them. They are never guessed from `name`. */
  givenName: string | null;
  familyName: string | null;
  groups: string[];
  /** Everything that the account's groups grant. */
  permissions: string[];
  hasPassword: boolean;
  /** False for an account that made itself, until an administrator approves it. */
  isApproved: boolean;
  /** Whether it signed up in `approval` mode and is not approved yet. */
  isWaiting: boolean;
  /** Only administrators and your code can change it. No app, token or session gets it, but its owner's download does. */
  data: AccountData;
  createdAt: number;
  disabledAt: number | null;
  lastSignInAt: number | null;
}

/** The fields of an account that can be set. An empty email address or username means none. */
export interface AccountFields {
  email?: string | undefined;
  /** A new email address counts as verified unless this is false. Using a link mailed to it verifies it. */
  emailVerified?: boolean | undefined;
  username?: string | undefined;
  name?: string | undefined;
  /** Empty or null means unknown. A part that is left out is forgotten if a new `name` does not contain it. */
  givenName?: string | null | undefined;
  familyName?: string | null | undefined;
  /** Groups that do not exist yet are created. The group `admins` opens the console. */
  groups?: string[] | undefined;
  /** Replaces all of the account's data. Null empties it. */
  data?: AccountData | null | undefined;
}

/** What an account is made from. */
export interface NewAccount extends AccountFields {
  password?: string | undefined;
}
