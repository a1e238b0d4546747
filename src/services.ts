export type {
  Invite,
  InviteRepository,
  InviteService,
  InviteServiceOptions,
  NewInvite,
} from './auth/invites/invite-service.js';
export type {
  AuthenticationState,
  PasskeyCredential,
  PasskeyService,
  PasskeyServiceOptions,
  RegistrationState,
} from './auth/methods/passkey/types.js';
export { type ErrorCode, PosternError } from './base/errors.js';
export { createInviteService } from './library/services/invites.js';
export { createPasskeyService } from './library/services/passkeys.js';
export {
  createPasswordService,
  type PasswordService,
  type PasswordServiceOptions,
} from './library/services/passwords.js';
