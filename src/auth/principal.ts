/** A signed-in account. */
export interface AccountPrincipal {
  kind: 'account';
  id: string;
  email: string | null;
  username: string | null;
  name: string;
  groups: string[];
  /** Everything that the account's groups grant. `admin` opens the console. */
  permissions: string[];
}

/** Whoever a request comes from. Check `kind`: later versions add kinds. */
export type Principal = AccountPrincipal;

export type PrincipalOf<Kind extends Principal['kind']> = Extract<Principal, { kind: Kind }>;

/** How a session began. `recovery` is a link from an administrator or the command line. */
export type SignInMethod = 'password' | 'link' | 'reset' | 'setup' | 'recovery';

/** The session behind a request. Times are milliseconds since 1970. */
export interface SessionInfo {
  id: string;
  method: SignInMethod;
  createdAt: number;
  lastActiveAt: number;
  /** When the session ends unless it is used again. */
  expiresAt: number;
}

/** A request that carries a live session. */
export interface Authenticated<Who extends Principal = Principal> {
  principal: Who;
  session: SessionInfo;
}
