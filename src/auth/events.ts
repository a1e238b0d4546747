import type { Account } from './accounts/account.js';
import type { SignInMethod } from './principal.js';
import type { Participant } from './spaces/space.js';

/** What a host app can listen to. Each is told once the change is stored, in the process that made it. */
export interface PosternEvents {
  registered: { participant: Participant };
  withdrew: { participant: Participant };
  /** An organiser removed a participant, or their whole space. */
  removed: { participant: Participant };
  signedIn: { person: Account | Participant; method: SignInMethod };
}
