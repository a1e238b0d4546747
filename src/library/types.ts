import type { ApiKey, NewApiKey } from '../auth/api-keys/api-key.js';
import type {
  App,
  AppSettings,
  ClientApp,
  ClientSettings,
  NewApp,
  NewClient,
  ProxiedApp,
} from '../auth/apps/app.js';
import type { AppPassword } from '../auth/apps/passwords/app-password.js';
import type { ClaimChanges, Claims } from '../auth/core/claims/claim.js';
import type { Account, AccountFields, NewAccount } from '../auth/core/people/account.js';
import type { AccountChanges, AccountChangesQuery } from '../auth/core/people/account-change.js';
import type { PosternEvents } from '../auth/core/people/events.js';
import type { Participant } from '../auth/core/people/participant.js';
import type {
  AccessRule,
  Auth,
  GuardOptions,
  Principal,
  SessionInfo,
} from '../auth/core/people/principal.js';
import type { Offer, StoredInvite } from '../auth/invites/offer.js';
import type { SyncOptions, SyncReport } from '../auth/methods/ldap/report.js';
import type {
  LinkedIdentity,
  NewProvider,
  Provider,
  ProviderChanges,
} from '../auth/methods/provider/provider.js';
import type { NewSpace, Registration, Space, SpaceSettings } from '../auth/spaces/space.js';
import type { PathName } from '../base/config/paths.js';
import type { ListQuery, Page } from '../base/paging.js';
import type { SecurityHeaderOptions } from './security-headers.js';

// The services trust their caller, so guard the routes that call them. A refusal is a PosternError, and
// every change is in the audit log as made by the host app.

/** A link that signs its holder in, once. */
export interface OneTimeLink {
  url: string;
  expiresAt: number;
}

export interface AccountService {
  add(account: NewAccount): Promise<Account>;
  /** By id, email address or username. */
  find(who: string): Promise<Account | undefined>;
  list(query?: ListQuery & { group?: string }): Promise<Page<Account>>;
  /**
   * What has happened to accounts since `cursor`, in any process, for a table of yours to follow. If the cursor is too
   * old or the database has been restored, it rejects with `cursor_expired`: start again without one.
   */
  changes(query?: AccountChangesQuery): Promise<AccountChanges>;
  update(id: string, fields: AccountFields): Promise<Account>;
  disable(id: string): Promise<void>;
  enable(id: string): Promise<void>;
  /** The accounts that made themselves and are not approved, oldest first. */
  unapproved(query?: ListQuery): Promise<Page<Account>>;
  /** Makes such an account like any other, and mails its owner. */
  approve(id: string): Promise<void>;
  /** Removes an account, unless it is approved. */
  decline(id: string): Promise<void>;
  /** What is stored about the account, as its owner would download it. It holds no secret. */
  data(id: string): Promise<object>;
  /** Lifts the lockout after too many wrong passwords. */
  unlock(id: string): Promise<void>;
  remove(id: string): Promise<void>;
  issueLink(id: string): Promise<OneTimeLink>;
  /** The custom claims that are set on the account itself. */
  claims(id: string): Promise<Claims>;
  /** Its own custom claims and its groups', as OpenID Connect clients get them. */
  mergedClaims(id: string): Promise<Claims>;
  /** Returns the account's own claims as they have become. */
  changeClaims(id: string, changes: ClaimChanges): Promise<Claims>;
  /** What the account has made for apps behind a proxy, without the passwords themselves. */
  appPasswords(id: string): Promise<AppPassword[]>;
  revokeAppPassword(id: string, passwordId: string): Promise<void>;
}

/** A group and what it grants. */
export interface GroupSettings {
  name: string;
  description?: string;
  permissions: string[];
  requiresTwoStep?: boolean;
}

export interface GroupService {
  add(group: GroupSettings): Promise<void>;
  list(query?: ListQuery): Promise<Page<Required<GroupSettings> & { memberCount: number }>>;
  /** Replaces the permissions, and whatever else is given. */
  update(group: GroupSettings): Promise<void>;
  /** Gives the group of this name these capitals. No other call changes a group's spelling. */
  respell(name: string): Promise<void>;
  /** The custom claims that the group gives its members. */
  claims(name: string): Promise<Claims>;
  changeClaims(name: string, changes: ClaimChanges): Promise<Claims>;
  remove(name: string): Promise<void>;
}

/** Wherever a space is named, its slug and its id both work. */
export interface SpaceService {
  add(space: NewSpace): Promise<Space>;
  find(space: string): Promise<Space | undefined>;
  list(query?: ListQuery): Promise<Page<Space>>;
  update(space: string, changes: Partial<SpaceSettings>): Promise<Space>;
  remove(space: string): Promise<void>;
}

export interface ParticipantService {
  /** Registers someone and mails their welcome. The space has to be open and to have room. */
  register(space: string, registration: Registration): Promise<Participant>;
  /** It also finds someone who has withdrawn. */
  find(id: string): Promise<Participant | undefined>;
  /** Everyone in the space who has not withdrawn, by name. */
  all(space: string): Promise<Participant[]>;
  list(space: string, query?: ListQuery & { includeWithdrawn?: boolean }): Promise<Page<Participant>>;
  update(id: string, changes: Partial<Omit<Registration, 'email'>>): Promise<Participant>;
  /** Mails them a new link. */
  resend(id: string): Promise<void>;
  issueLink(id: string): Promise<OneTimeLink>;
  withdraw(id: string): Promise<void>;
  remove(id: string): Promise<void>;
}

export interface SessionService {
  /** The live sessions of an account or a participant. */
  of(person: Pick<Account | Participant, 'kind' | 'id'>): Promise<SessionInfo[]>;
  revoke(id: string): Promise<void>;
}

/** An invite that has been neither accepted nor revoked. It may have expired. */
export type OpenInvite = Omit<StoredInvite, 'tokenHash' | 'usedAt'>;

export interface OpenInviteService {
  /** Mails the link too, if there is an address. The `url` cannot be had again. */
  create(invite: Offer): Promise<OpenInvite & OneTimeLink>;
  list(query?: ListQuery): Promise<Page<OpenInvite>>;
  /** Replaces the invite with one that has a new id, link and lifetime. */
  reissue(id: string): Promise<OpenInvite & OneTimeLink>;
  revoke(id: string): Promise<void>;
}

export interface KeyService {
  /** The `key` cannot be had again. */
  add(key: NewApiKey): Promise<ApiKey & { key: string }>;
  list(query?: ListQuery): Promise<Page<ApiKey>>;
  /** By name or id. */
  revoke(key: string): Promise<void>;
}

/** Wherever an app is named, its name and its id both work. */
export interface AppService {
  add(app: NewApp): Promise<ProxiedApp>;
  find(app: string): Promise<App | undefined>;
  list(query?: ListQuery): Promise<Page<App>>;
  update(app: string, changes: Partial<AppSettings>): Promise<ProxiedApp>;
  remove(app: string): Promise<void>;
}

/** The apps that sign people in by OpenID Connect. They are found, listed and removed through `apps`. */
export interface ClientService {
  /** `id` is the client ID. The secret is given only here, and a public client has none. */
  add(client: NewClient): Promise<ClientApp & { secret: string | null }>;
  update(client: string, changes: Partial<ClientSettings>): Promise<ClientApp>;
  /** The old secret stops working at once. The new one is random unless given. */
  replaceSecret(client: string, secret?: string): Promise<ClientApp & { secret: string | null }>;
}

/** Other services at which people sign in. Wherever one is named, its name and its id both work. */
export interface ProviderService {
  /** Register its `callbackUrl` at the provider. */
  add(provider: NewProvider): Promise<Provider>;
  find(provider: string): Promise<Provider | undefined>;
  list(): Promise<Provider[]>;
  update(provider: string, changes: ProviderChanges): Promise<Provider>;
  /** Unlinks and signs out its people, and takes back the groups that it gave. Their accounts stay. */
  remove(provider: string): Promise<void>;
  identitiesOf(accountId: string): Promise<LinkedIdentity[]>;
  /** `identity` is its id, or its provider's name. */
  unlink(accountId: string, identity: string): Promise<void>;
}

/** One installation of Postern. Two in one process share nothing. */
export interface Postern {
  /** Answers a request for one of Postern's pages. Without `clientAddress`, limits per client address do not apply. */
  fetch(request: Request, connection?: { clientAddress?: string | undefined }): Promise<Response>;
  /** Whether a URL's path is one of Postern's, and so is for `fetch`. */
  handles(pathname: string): boolean;
  /**
   * Who sent the request, or null: by its API key or signed token if it has one, and otherwise by its cookies.
   * A browser may hold both kinds of session: the account's wins unless `kind` says otherwise. It does not
   * check CSRF, so use a guard for anything that makes a change.
   */
  authenticate(request: Request, options?: { kind?: Principal['kind'] }): Promise<Auth | null>;
  /**
   * What the guards are made of, for other frameworks: who may go on, or the Response that refuses them.
   * It reads the body of a form sent with no X-CSRF-Token header, so pass a clone if you need that too.
   */
  guard(request: Request, rule: AccessRule, options?: GuardOptions): Promise<Auth | Response>;
  /** The address of one of Postern's pages: `url('register', { slug })`. */
  url(page: PathName, params?: Record<string, string>): string;
  /** The security headers for your own pages, by name. HSTS is among them if `url` is https. */
  securityHeaders(options?: SecurityHeaderOptions): Record<string, string>;
  /** Returns a function that removes the listener. What a listener throws is logged. */
  on<Name extends keyof PosternEvents>(
    event: Name,
    listener: (event: PosternEvents[Name]) => unknown,
  ): () => void;
  /** Finishes the background work under way and closes the database. */
  close(): Promise<void>;

  accounts: AccountService;
  groups: GroupService;
  spaces: SpaceService;
  participants: ParticipantService;
  sessions: SessionService;
  invites: OpenInviteService;
  keys: KeyService;
  apps: AppService;
  clients: ClientService;
  providers: ProviderService;
  ldap: LdapService;
}

/** The directory that the `ldap` option names. */
export interface LdapService {
  /** Syncs now, besides the syncs in the background. It rejects, and changes nothing, if the search cannot be trusted. */
  sync(options?: SyncOptions): Promise<SyncReport>;
}
