import { hashToken } from '../../../base/secrets.js';

/** Someone who can sign in. */
export interface PersonRef {
  kind: 'account' | 'participant';
  id: string;
}

export const PERSON_KINDS: readonly PersonRef['kind'][] = ['account', 'participant'];

/** Where a request came from. The IP address is null when a host app did not supply it. */
export interface Requester {
  address: string | null;
  userAgent: string | null;
  /** The language of the page, if the visitor asked for it, and whether they did so with the picker. */
  language?: { tag: string; isChosen: boolean } | undefined;
}

/** The browser in which someone is signing in. */
export interface Browser {
  requester: Requester;
  /** The value of its long-lived cookie, which grants nothing by itself. */
  token: string;
  /** Further values that the browser sent under that cookie's name. A token may have been bound to any of them. */
  otherTokens?: string[] | undefined;
  /** The session tokens that it already holds. */
  sessionTokens: Partial<Record<PersonRef['kind'], string[]>>;
}

/** The hashes by which this browser may have been recorded. */
export function hashesOf({ token, otherTokens = [] }: Browser): string[] {
  return [token, ...otherTokens].map(hashToken);
}

/** The hash by which to record this browser. */
export const hashOf = ({ token }: Browser): string => hashToken(token);

/** Who did something, for the audit log. `command` is the command line, `host` an embedding app, and `directory` LDAP. */
export interface Actor {
  kind: PersonRef['kind'] | 'service' | 'visitor' | 'command' | 'host' | 'settings' | 'directory';
  id?: string;
  label?: string;
  requester?: Requester;
  /** An API key's permissions. The key cannot grant any others. */
  permissions?: string[];
}

export interface Labelled extends PersonRef {
  email: string | null;
  username?: string | null;
  space?: { slug: string };
}

export function labelOf({ email, username }: Pick<Labelled, 'email' | 'username'>): string {
  return email ?? username ?? '';
}

export function actorOf(person: Labelled, requester: Requester): Actor {
  return { kind: person.kind, id: person.id, label: labelOf(person), requester };
}

export function visitor(requester: Requester): Actor {
  return { kind: 'visitor', requester };
}

/** The column by which sessions and tokens point at a person of this kind. */
export function ownerColumn({ kind }: Pick<PersonRef, 'kind'>): `${PersonRef['kind']}_id` {
  return `${kind}_id`;
}

export function ownerOf(row: { account_id: string | null; participant_id: string | null }): PersonRef | null {
  if (row.account_id !== null) return { kind: 'account', id: row.account_id };
  return row.participant_id === null ? null : { kind: 'participant', id: row.participant_id };
}
