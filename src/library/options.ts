import type { Paths } from '../base/config/paths.js';
import type { LanguageTag } from '../base/languages/list.js';
import type { Logger } from '../base/logger.js';
import type { MessageKey } from '../base/messages/catalogue.js';
import type { CheckOldSystem } from '../importing/old-system.js';
import type { MailKind, MailTemplate, MailTransport } from '../mail/types.js';

/** At most `max` within `windowMs`. */
export interface LimitOptions {
  max?: number;
  windowMs?: number;
}

/** Every option may be left out. docs/configuration.md gives each one's meaning and default. */
export interface PosternOptions {
  /** The address that people open, with the path that Postern is mounted under: "https://example.com/auth". */
  url?: string;
  /** The folder for the SQLite file and the generated master secret. */
  dataDir?: string;
  secret?: string | undefined;
  /** A PostgreSQL database, instead of SQLite. */
  databaseUrl?: string | undefined;
  /** The most connections to PostgreSQL that one process opens. */
  databasePoolSize?: number;
  /** A Redis for sessions and rate counters. Setting or unsetting it signs everyone out. */
  redisUrl?: string | undefined;
  /** The path of a YAML or JSON file of groups, spaces, apps, clients and providers, to apply at start-up. */
  apply?: string | undefined;
  /** Addresses or ranges of the proxies whose X-Forwarded-For is believed. */
  trustedProxies?: string[];
  dangerouslyAllowPlainHttp?: boolean;
  strictTransportSecurity?: {
    /** For a year, browsers then refuse plain http on every subdomain of the host of `url`. */
    includeSubDomains?: boolean | undefined;
  };
  /** Another name for `strictTransportSecurity.includeSubDomains`, which wins if both are set. */
  hstsIncludeSubdomains?: boolean;
  /** `development` also writes every mailed link to the log. */
  env?: 'production' | 'development';
  /** Replaces the JSON log on standard output. The first-run setup link is logged as a warning. */
  logger?: Logger;
  logLevel?: 'debug' | 'info' | 'warn';
  /** Give two instances on one host different prefixes, since cookies are not kept apart by port. */
  cookiePrefix?: string;
  locale?: string;
  /** The languages that visitors can get. Unless set, all of them, or none if `locale` or `messages` is set. */
  languages?: LanguageTag[];
  timeZone?: string;
  /** Your wording, by key. */
  messages?: Partial<Record<MessageKey, string>>;
  /** Your wording for each language. */
  translations?: Partial<Record<LanguageTag, Partial<Record<MessageKey, string>>>>;
  /** Other paths for the pages, under `url`. */
  paths?: Partial<Paths>;
  /** Where people go after a sign-in with no return address, as paths on the host of `url`. */
  landing?: { account?: string; participant?: string };
  brand?: { name?: string; logo?: string; accent?: string; stylesheet?: string };
  methods?: {
    password?: boolean;
    magicLink?: boolean;
    passkey?: boolean;
    indieAuth?: boolean;
    provider?: boolean;
  };
  signUp?: {
    mode?: 'closed' | 'open' | 'approval';
    domains?: string[];
    groups?: string[];
    chooseUsername?: boolean;
    reservedUsernames?: string[];
    linkMs?: number;
    /** Whether your route guards admit unapproved accounts. Unless given, they do if `mode` is `open`. */
    allowUnapproved?: boolean | undefined;
  };
  ownAccount?: { download?: boolean; delete?: boolean };
  passwords?: {
    minLength?: number;
    maxLength?: number;
    minStrength?: number;
    algorithm?: 'argon2id' | 'bcrypt';
    argon2?: { memoryKib?: number; iterations?: number; parallelism?: number };
    bcryptCost?: number;
    concurrency?: number;
    cores?: number;
    queueLength?: number;
  };
  /** For a system whose hashes cannot be exported: it is asked about each password of an unknown user. */
  checkOldSystem?: CheckOldSystem | undefined;
  passkeys?: { userVerification?: 'preferred' | 'required'; challengeMs?: number };
  providers?: { stateMs?: number; timeoutMs?: number };
  indieAuth?: {
    /** The administrator's website. With it there is no setup link. */
    adminMe?: string | undefined;
    /** Such as "https://indielogin.com/". Unless given, each website's own server is asked. */
    serviceUrl?: string | undefined;
    clientId?: string | undefined;
    stateMs?: number;
    timeoutMs?: number;
    dangerouslyAllowLocalServers?: boolean;
  };
  /** Sign-in with LDAP or Active Directory. `url`, `bindDn`, `bindPassword` and `baseDn` turn it on. */
  ldap?: {
    url?: string | undefined;
    bindDn?: string | undefined;
    bindPassword?: string | undefined;
    baseDn?: string | undefined;
    groupBaseDn?: string | undefined;
    certificate?: string | undefined;
    preset?: 'openldap' | 'active-directory' | 'lldap';
    userFilter?: string | undefined;
    groupFilter?: string | undefined;
    attributes?: {
      id?: string;
      username?: string;
      email?: string;
      name?: string;
      givenName?: string;
      familyName?: string;
      groupName?: string;
      member?: string;
    };
    mirrorGroups?: boolean;
    /** The Postern group or groups for a directory group, by its name or DN. */
    groupMap?: Record<string, string | string[]>;
    syncIntervalMs?: number;
    maxLeavingPercent?: number;
    pageSize?: number;
    timeoutMs?: number;
    minFailureMs?: number;
  };
  twoStep?: { requiredOfAdmins?: boolean; securityKeys?: boolean; pendingMs?: number };
  links?: {
    confirm?: boolean;
    signInMs?: number;
    resetMs?: number;
    emailChangeMs?: number;
    inviteMs?: number;
    handOffMs?: number;
    setupMs?: number;
  };
  openId?: {
    tokenMs?: number;
    refreshTokenMs?: number;
    refreshAbsoluteMs?: number | undefined;
    requirePkce?: boolean;
  };
  sessions?: {
    idleMs?: number;
    rememberIdleMs?: number;
    absoluteMs?: number;
    maxPerPerson?: number;
    recentMs?: number;
    signedTokenMs?: number;
    activityIntervalMs?: number;
    cacheEntries?: number;
    notifyNewBrowser?: boolean;
  };
  limits?: {
    passwordsPerIdentifier?: LimitOptions;
    passwordsPerClient?: LimitOptions;
    passwordsPerBrowser?: LimitOptions;
    codesPerAccount?: LimitOptions;
    challengesPerClient?: LimitOptions;
    websitesPerClient?: LimitOptions;
    providersPerClient?: LimitOptions;
    secretsPerClient?: LimitOptions;
    deviceRequestsPerClient?: LimitOptions;
    userCodesPerClient?: LimitOptions;
    userCodesPerAccount?: LimitOptions;
    userCodesInTotal?: LimitOptions;
    appPasswordsPerClient?: LimitOptions;
    linksPerEmail?: LimitOptions;
    linksPerClient?: LimitOptions;
    signUpsPerEmail?: LimitOptions;
    signUpsPerClient?: LimitOptions;
    signUpsInTotal?: LimitOptions;
    registrationsPerClient?: LimitOptions;
    maxLockoutMs?: number;
    bodyBytes?: number;
    importBytes?: number;
    importRows?: number;
    guardedFormBytes?: number;
  };
  mail?: {
    from?: string | undefined;
    smtpUrl?: string | undefined;
    smtpCertificate?: string | undefined;
    dangerouslyAllowPlainSmtp?: boolean;
    resendApiKey?: string | undefined;
    resendUrl?: string;
    /** Your own way to deliver mail, instead of SMTP or Resend. */
    transport?: MailTransport | undefined;
    /** Your own mail, by kind. */
    templates?: Partial<Record<MailKind, MailTemplate>>;
  };
  metrics?: {
    enabled?: boolean;
    token?: string | undefined;
  };
  cleanup?: {
    intervalMs?: number;
    keepAuditMs?: number;
    keepAccountChanges?: number;
    keepMailMs?: number;
    keepInvitesMs?: number;
    keepLinksMs?: number;
  };
}
