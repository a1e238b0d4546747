export type { ApiKey, NewApiKey } from './auth/api-keys/api-key.js';
export type {
  App,
  AppSettings,
  ClientApp,
  ClientSettings,
  NewApp,
  NewClient,
  PathRule,
  ProxiedApp,
} from './auth/apps/app.js';
export type { AppPassword } from './auth/apps/passwords/app-password.js';
export type { ClaimChanges, Claims, ClaimValue } from './auth/core/claims/claim.js';
export type { Account, AccountData, AccountFields, NewAccount } from './auth/core/people/account.js';
export type {
  AccountChange,
  AccountChanges,
  AccountChangesQuery,
} from './auth/core/people/account-change.js';
export type { PosternEvents } from './auth/core/people/events.js';
export type { Answers, Participant, SpaceRef } from './auth/core/people/participant.js';
export type {
  AccessRule,
  AccountPrincipal,
  Auth,
  GuardOptions,
  ParticipantPrincipal,
  Principal,
  ServicePrincipal,
  SessionInfo,
  SignInMethod,
} from './auth/core/people/principal.js';
export type { SyncOptions, SyncReport } from './auth/methods/ldap/report.js';
export type {
  GroupMapping,
  LinkedIdentity,
  NewProvider,
  Provider,
  ProviderChanges,
  ProviderPreset,
  ProviderSettings,
  RequiredClaim,
} from './auth/methods/provider/provider.js';
export type {
  NewSpace,
  Registration,
  Space,
  SpaceDetail,
  SpaceField,
  SpaceSettings,
  SpaceState,
} from './auth/spaces/space.js';
export { type ErrorCode, PosternError } from './base/errors.js';
export type { Logger } from './base/logger.js';
export type { ListQuery, Page } from './base/paging.js';
export type { CheckOldSystem } from './importing/old-system.js';
export { createPostern } from './library/create.js';
export { type LazyPostern, lazyPostern } from './library/lazy.js';
export type { PosternOptions } from './library/options.js';
export type { SecurityHeaderOptions } from './library/security-headers.js';
export type { OneTimeLink, OpenInvite, Postern } from './library/types.js';
export type { Mail, MailContent, MailFacts, MailKind, MailTemplate, MailTransport } from './mail/types.js';
