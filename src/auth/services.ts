import type { Outbox } from '../mail/outbox.js';
import type { Accounts } from './accounts/accounts.js';
import type { EmailChange } from './accounts/email-change.js';
import type { Audit } from './audit/audit.js';
import type { CleanUp } from './cleanup.js';
import type { Groups } from './groups/groups.js';
import type { InviteAcceptance } from './invites/acceptance.js';
import type { Invites } from './invites/invites.js';
import type { AccountLinks } from './links/account-links.js';
import type { OpenHeldMail } from './links/held-mail.js';
import type { Passkeys } from './passkeys/passkeys.js';
import type { PasskeySignIn } from './passkeys/sign-in.js';
import type { PasswordChanges } from './passwords/changes.js';
import type { PasswordSignIn } from './passwords/sign-in.js';
import type { Authenticate } from './sessions/authenticate.js';
import type { Sessions } from './sessions/sessions.js';
import type { Setup } from './setup/setup.js';
import type { ParticipantLinks } from './spaces/participant-links.js';
import type { Participants } from './spaces/participants.js';
import type { Registrations } from './spaces/registration.js';
import type { Spaces } from './spaces/spaces.js';
import type { Lockouts } from './throttle/lockouts.js';
import type { TwoStep } from './two-step/enrolment.js';
import type { SecondStep } from './two-step/second-step.js';

/** What pages and commands may call. The database is not among them. */
export interface Services {
  authenticate: Authenticate;
  signInWithPassword: PasswordSignIn;
  passwordChanges: PasswordChanges;
  accountLinks: AccountLinks;
  accounts: Accounts;
  emailChange: EmailChange;
  groups: Groups;
  sessions: Sessions;
  lockouts: Lockouts;
  setup: Setup;
  passkeys: Passkeys;
  passkeySignIn: PasskeySignIn;
  twoStep: TwoStep;
  secondStep: SecondStep;
  invites: Invites;
  inviteAcceptance: InviteAcceptance;
  spaces: Spaces;
  registrations: Registrations;
  participants: Participants;
  participantLinks: ParticipantLinks;
  audit: Pick<Audit, 'list' | 'signInsSince'>;
  outbox: Pick<Outbox, 'hasTransport' | 'list' | 'summarise'>;
  openHeldMail: OpenHeldMail;
  cleanUp: CleanUp;
  /** Rejects when storage cannot be read. */
  checkStorage(): Promise<void>;
}
