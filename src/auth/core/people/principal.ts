import type { KeysUnder } from '../../../base/messages/catalogue.js';
import type { SpaceRef } from './participant.js';

/** A signed-in account. */
export interface AccountPrincipal {
  kind: 'account';
  id: string;
  email: string | null;
  /** Whether the email address is known to be this person's. Check it before you match anything by `email`. */
  emailVerified: boolean;
  username: string | null;
  name: string;
  groups: string[];
  /** Everything that the account's groups grant. `admin` opens the console. */
  permissions: string[];
  /** False for an account that made itself, until an administrator approves it. Such a person may be anyone. */
  isApproved: boolean;
}

/** A signed-in guest of one space. It is never an account, and opens nothing outside that space. */
export interface ParticipantPrincipal {
  kind: 'participant';
  id: string;
  email: string;
  /** False for a guest who registered themselves, until they use a link that was mailed to them. */
  emailVerified: boolean;
  name: string;
  space: SpaceRef;
}

/** A service, known by its API key. */
export interface ServicePrincipal {
  kind: 'service';
  id: string;
  email: null;
  name: string;
  permissions: string[];
}

/** Someone with a session. */
export type PersonPrincipal = AccountPrincipal | ParticipantPrincipal;

/** Whoever a request comes from. Check `kind`: later versions add kinds. */
export type Principal = PersonPrincipal | ServicePrincipal;

export const PRINCIPAL_KINDS: readonly Principal['kind'][] = ['account', 'participant', 'service'];

export type PrincipalOf<Kind extends Principal['kind']> = Extract<Principal, { kind: Kind }>;

/**
 * How a session began: the name of a sign-in method, or `invite`, `reset`, `setup` or `recovery`. `recovery` is a link
 * from an administrator or the command line.
 */
export type SignInMethod = KeysUnder<'method.'>;

/** The session behind a request. Times are milliseconds since 1970. */
export interface SessionInfo {
  id: string;
  method: SignInMethod;
  /** Whether the sign-in had two factors: a code as well, or a passkey that verified its user. */
  isTwoStep: boolean;
  createdAt: number;
  lastActiveAt: number;
  /** When the session ends unless it is used again. */
  expiresAt: number;
}

/** A request that carries a live session. */
export interface Authenticated<Who extends PersonPrincipal = PersonPrincipal> {
  principal: Who;
  session: SessionInfo;
}

/** A person with their session, or a service. */
export type Caller = Authenticated | { principal: ServicePrincipal; session: null };

/** An account that sent an app password. Only a proxy's check ever sees one. */
export interface AppPasswordCaller {
  principal: AccountPrincipal;
  session: null;
  /** Whether the sign-in that made the password had two factors. */
  isTwoStep: boolean;
}

/** What a host app is handed about a request. */
export interface Auth<Who extends Principal = Principal> {
  principal: Who;
  session: Who extends ServicePrincipal ? null : SessionInfo;
  /** Send it back as the form field `csrf_token` or the header `X-CSRF-Token`. Empty for a key or a signed token, which need none. */
  csrfToken: string;
}

/** Who may pass. It names the kinds that it admits, and every condition given has to hold. */
export interface AccessRule {
  kinds: Principal['kind'][];
  permission?: string;
  /** A slug or an id. */
  space?: string;
}

export interface GuardOptions {
  /**
   * `origin` is for where a framework sends no token and keeps the body to itself. A request then passes without the
   * token if the browser names your own origin as its source, and no body is read.
   */
  csrf?: 'token' | 'origin' | undefined;
}
