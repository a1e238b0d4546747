import type { AccountFields } from '../auth/core/people/account.js';

type Fields = Omit<AccountFields, 'data'>;

/**
 * Asks the system that people are moving from about someone who has no account yet. It gives the fields of
 * their account if the password is right, and null if it is not. It throws only if it cannot tell.
 */
export type CheckOldSystem = (attempt: {
  /** The email address or username as typed, without outer spaces. */
  identifier: string;
  password: string;
  /** Aborts when Postern stops waiting. */
  signal: AbortSignal;
}) => Promise<Fields | null> | Fields | null;
