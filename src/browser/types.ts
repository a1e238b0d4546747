import type { PersonPrincipal, SessionInfo } from '../auth/core/people/principal.js';
import type { ErrorCode } from '../base/errors.js';

export interface ClientOptions {
  /** Postern's public URL, or only its path: "/auth". It must be on the page's origin. The root unless set. */
  url?: string;
  /** The `paths.api` setting, if you changed it from "/api". */
  apiPath?: string;
  /** Which session to follow, if the browser holds both. The account's, else the participant's, unless set. */
  kind?: PersonPrincipal['kind'];
}

/**
 * The server's error codes, and the client's own: `unreachable` when no answer came from Postern, `passkey_cancelled`
 * when the browser's prompt gave nothing, and `passkey_unsupported` when it could not be shown.
 */
export type RefusalCode = ErrorCode | 'unreachable' | 'passkey_cancelled' | 'passkey_unsupported';

type Unfinished = 'second_step_required' | 'enrolment_required';

interface Refused<Code extends RefusalCode> {
  ok: false;
  code: Code;
  /** For people to read. */
  message: string;
  /** The input at fault. */
  field?: string;
  /** How long to wait, with `rate_limited`. */
  retryAfterMs?: number;
}

/** Why a call did nothing, or did not finish. Branch on `code`. */
export type Refusal =
  | Refused<Exclude<RefusalCode, Unfinished>>
  | (Refused<'second_step_required'> & {
      /** Postern's own page for the second step. */
      url: string;
      /** What this account can finish with. */
      factors: ('code' | 'recoveryCode' | 'securityKey')[];
    })
  | (Refused<'enrolment_required'> & {
      /** Send the browser there, to set up two-step sign-in and finish signing in. */
      url: string;
    });

export interface SignedIn {
  principal: PersonPrincipal;
  session: SessionInfo;
}

export type Done = { ok: true } | Refusal;
export type SignInResult = ({ ok: true } & SignedIn) | Refusal;

/** The same object until something in it changes. */
export type SessionState = Readonly<
  (
    | { status: 'loading' | 'signedOut'; principal: null; session: null }
    | ({ status: 'signedIn' } & SignedIn)
  ) & {
    /** Why the last check failed. The rest is then what was known before it. */
    error: Refusal | null;
  }
>;

interface Returning {
  /** Where a mailed link or one of Postern's pages leads afterwards: a path on this origin. This page unless set. */
  returnTo?: string;
}

export interface Prompting {
  /** Closes the browser's prompt. */
  signal?: AbortSignal;
}

/** No function needs `this`. Apart from `fetch`, none rejects: a failure is a `Refusal`. */
export interface Client {
  /** Calls `listener` at once and at each change, until the returned function is called. This is a Svelte store. */
  subscribe(listener: (state: SessionState) => void): () => void;
  getSnapshot(): SessionState;
  /** Always `loading`, so that hydration matches what the server rendered. */
  getServerSnapshot(): SessionState;
  /** Asks the server now. */
  refresh(): Promise<SessionState>;
  signIn: {
    password(
      input: { identifier: string; password: string; remember?: boolean } & Returning,
    ): Promise<SignInResult>;
    /** Asks for a magic link. The answer is the same whether or not the email address is known. */
    link(input: { email: string } & Returning): Promise<Done>;
    /** With `autofill`, it waits until the person picks a passkey in a field with autocomplete="username webauthn". */
    passkey(
      input?: { remember?: boolean; autofill?: boolean } & Returning & Prompting,
    ): Promise<SignInResult>;
  };
  secondStep: {
    /** A code from an authenticator app, or a recovery code. */
    code(input: { code: string }): Promise<SignInResult>;
    /** Prompts for one of the account's security keys or passkeys. */
    securityKey(input?: Prompting): Promise<SignInResult>;
  };
  /** Asks for the mailed link at which a newcomer chooses a password or a passkey. */
  signUp(input: { email: string } & Returning): Promise<Done>;
  signOut(): Promise<Done>;
  /** The platform's `fetch`, with the session's CSRF token on each request that changes something on this origin. */
  fetch(input: Request | URL | string, init?: RequestInit): Promise<Response>;
}
