import type { Account } from './account.js';
import type { Participant } from './participant.js';
import type { SignInMethod } from './principal.js';

/** The events that a host app can listen to. Each is emitted once the change is stored. */
export interface PosternEvents {
  // These five are emitted in every process, whichever one made the change. `account` is as it is by then.
  accountCreated: { account: Account };
  /** Any field but `lastSignInAt` and `disabledAt`, so its groups and permissions too. */
  accountChanged: { account: Account };
  accountDisabled: { account: Account };
  accountEnabled: { account: Account };
  /** By anyone, its owner included. Delete what you keep about it. */
  accountRemoved: { accountId: string };

  // The rest are emitted only in the process that made the change.
  registered: { participant: Participant };
  withdrew: { participant: Participant };
  /** An organiser removed a participant, or their whole space. */
  removed: { participant: Participant };
  /** Someone made their own account. It is not approved yet. */
  signedUp: { account: Account };
  approved: { account: Account };
  /** Someone deleted their own account. Delete what you keep about them. */
  accountDeleted: { account: Account };
  signedIn: { person: Account | Participant; method: SignInMethod };
}

export const EVENT_NAMES: string[] = Object.keys({
  accountCreated: true,
  accountChanged: true,
  accountDisabled: true,
  accountEnabled: true,
  accountRemoved: true,
  registered: true,
  withdrew: true,
  removed: true,
  signedUp: true,
  approved: true,
  accountDeleted: true,
  signedIn: true,
} satisfies Record<keyof PosternEvents, true>);
