import type { Account, NewAccount } from '../../auth/core/people/account.js';
import type { Participant } from '../../auth/core/people/participant.js';
import type {
  AccountPrincipal,
  Auth,
  ParticipantPrincipal,
  PersonPrincipal,
} from '../../auth/core/people/principal.js';
import type { Registration } from '../../auth/spaces/space.js';
import type { Mail } from '../../mail/types.js';
import type { Postern } from '../types.js';

export interface TestMail extends Mail {
  /** The one-time link in it, if it has one. */
  link: string | undefined;
}

/** A guest of a space, which is added if it does not exist. */
export interface TestGuest extends Pick<Registration, 'email' | 'answers'> {
  space: string;
  name?: string | undefined;
}

/** An email address or a username, an account to find or add, a guest to find or register, or a stored person. */
export type TestPerson = string | NewAccount | Account | TestGuest | Participant;

export interface SignedIn<Who extends PersonPrincipal = PersonPrincipal> extends Auth<Who> {
  /** The value of a Cookie header. */
  cookie: string;
  /** The cookie and the CSRF token, for a request of any method. */
  headers: { cookie: string; 'x-csrf-token': string };
}

export interface TestPostern {
  /** An ordinary instance, to hand to your app. */
  postern: Postern;
  /** Starts a real session, with no password, link or code. */
  signIn(guest: TestGuest | Participant): Promise<SignedIn<ParticipantPrincipal>>;
  signIn(account: string | NewAccount | Account): Promise<SignedIn<AccountPrincipal>>;
  /** Sends what is waiting, and returns all mail so far, oldest first. With `to`, only that address's. */
  mail(to?: string): Promise<TestMail[]>;
  /** Does now what would be done in the background: it sends mail, and fires the events about accounts. */
  settle(): Promise<void>;
  close(): Promise<void>;
}
