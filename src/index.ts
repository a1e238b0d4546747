export type { Account, AccountFields, NewAccount } from './auth/accounts/account.js';
export type { ApiKey, NewApiKey } from './auth/api-keys/api-key.js';
export type {
  App,
  AppSettings,
  ClientApp,
  ClientSettings,
  NewApp,
  NewClient,
  ProxiedApp,
} from './auth/apps/app.js';
export type { PosternEvents } from './auth/events.js';
export type { CheckOldSystem } from './auth/importing/old-system.js';
export type {
  AccessRule,
  AccountPrincipal,
  Auth,
  ParticipantPrincipal,
  Principal,
  ServicePrincipal,
  SessionInfo,
  SignInMethod,
} from './auth/principal.js';
export type {
  Answers,
  NewSpace,
  Participant,
  Registration,
  Space,
  SpaceDetail,
  SpaceField,
  SpaceRef,
  SpaceSettings,
  SpaceState,
} from './auth/spaces/space.js';
export { type ErrorCode, PosternError } from './base/errors.js';
export type { Logger } from './base/logger.js';
export type { ListQuery, Page } from './base/paging.js';
export { createPostern } from './library/create.js';
export type { PosternOptions } from './library/options.js';
export type { OneTimeLink, OpenInvite, Postern } from './library/types.js';
export type { Mail, MailContent, MailFacts, MailKind, MailTemplate, MailTransport } from './mail/types.js';
