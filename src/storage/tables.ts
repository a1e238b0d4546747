import type { Generated } from 'kysely';
import type {
  AppPasswordsTable,
  AppsTable,
  OidcDeviceCodesTable,
  OidcGrantsTable,
  OidcKeysTable,
  OidcSignInsTable,
  OidcTokensTable,
} from './app-tables.js';
import type { AccountFeedTable, AccountNotesTable } from './feed-tables.js';

// Times are milliseconds since 1970, flags are 0 or 1, and JSON is text: the same on both databases.

/** See auth/core/people/language.ts. */
interface LanguageColumns {
  language: string | null;
  last_language: string | null;
}

export interface AccountsTable extends LanguageColumns {
  id: string;
  email: string | null;
  email_verified: number;
  username: string | null;
  /** The username as it is compared. */
  username_key: string | null;
  name: string;
  given_name: string | null;
  family_name: string | null;
  /** Name, address and username, folded: what lists are sorted and searched by. */
  search_text: string;
  password_hash: string | null;
  /** Counts changes of password. Rehashing the same password leaves it alone. */
  password_version: number;
  /** Null for a local account. See auth/core/people/managed.ts. */
  managed_state: 'present' | 'absent' | 'barred' | null;
  created_at: number;
  disabled_at: number | null;
  /** `waiting` is unapproved and gets no session. */
  approval: 'approved' | 'unapproved' | 'waiting';
  last_sign_in_at: number | null;
  /** The host app's JSON object. Null if it is empty. */
  data: string | null;
}

export interface SpacesTable {
  id: string;
  slug: string;
  name: string;
  search_text: string;
  description: string;
  state: string;
  capacity: number | null;
  details: string;
  fields: string;
  link: string | null;
  is_private: number;
  registration_limit: number | null;
  created_at: number;
}

export interface ParticipantsTable extends LanguageColumns {
  id: string;
  space_id: string;
  email: string;
  email_verified: number;
  name: string;
  search_text: string;
  answers: string;
  created_at: number;
  confirmed_at: number | null;
  last_sign_in_at: number | null;
  withdrawn_at: number | null;
  /** Places that repeats of this registration have taken in a private space. */
  held_places: Generated<number>;
}

export interface SessionsTable {
  id: string;
  token_hash: string;
  account_id: string | null;
  participant_id: string | null;
  method: string;
  client_address: string | null;
  user_agent: string | null;
  created_at: number;
  last_active_at: number;
  idle_ms: number;
  /** When it ends unless it is used again. Never later than `absolute_expires_at`. */
  expires_at: number;
  absolute_expires_at: number;
  /** Whether its sign-in had a second factor. */
  is_two_step: Generated<number>;
  second_factor: string | null;
}

export interface TokensTable {
  hash: string;
  purpose: string;
  account_id: string | null;
  participant_id: string | null;
  data: string;
  expires_at: number;
  used_at: number | null;
}

export interface PasskeysTable {
  id: string;
  account_id: string | null;
  participant_id: string | null;
  rp_id: string;
  credential_id: string;
  public_key: string;
  counter: number;
  transports: string;
  is_verifying: number;
  /** 1 for a security key. */
  is_second_step_only: number;
  name: string;
  created_at: number;
  last_used_at: number | null;
}

export interface TotpSeedsTable {
  account_id: string;
  sealed: string;
  /** The sign-in that is enrolling it. Null once a code has confirmed it. */
  draft_for: string | null;
  /** The time step of the last code taken. */
  last_step: number;
}

export interface InvitesTable {
  id: string;
  token_hash: string;
  username: string;
  username_key: string;
  email: string | null;
  group_names: string;
  /** The permissions of the API key that made it, if one did. */
  reach: string | null;
  max_uses: Generated<number>;
  uses: Generated<number>;
  note: string;
  created_by: string;
  created_at: number;
}

export interface ApiKeysTable {
  id: string;
  hash: string;
  hint: string;
  name: string;
  name_key: string;
  permissions: string;
  created_by: string;
  /** Null for a key from before makers were recorded. */
  maker_kind: string | null;
  maker_id: string | null;
  created_at: number;
  expires_at: number | null;
  last_used_at: number | null;
}

export interface ProfileUrlsTable {
  id: string;
  account_id: string;
  url: string;
  /** `setting` is there because POSTERN_ADMIN_ME names it. `lapsed` was, and signs nobody in. */
  source: 'linked' | 'setting' | 'lapsed';
  created_at: number;
}

export interface CountersTable {
  key: string;
  attempts: number;
  strikes: number;
  window_ends_at: number;
  locked_until: number;
  expires_at: number;
}

export interface LinkRequestsTable {
  id: Generated<number>;
  kind: string;
  email: string;
  data: string;
  created_at: number;
}

export interface OutboxTable {
  id: string;
  kind: string;
  recipient: string;
  /** The account or participant that it is for. An invite has none. */
  owner_id: string | null;
  /** The token of its link, if it has one. */
  token_hash: string | null;
  /** The whole mail, encrypted. Kept while it is queued, and after it has failed until it expires. */
  sealed: string | null;
  status: 'queued' | 'sent' | 'failed' | 'expired' | 'withdrawn';
  /** The lowest leaves first. */
  priority: number;
  /** No mail at all is sent before this time, because of the answer that this one got. */
  pauses_until: number | null;
  attempts: number;
  last_error: string | null;
  created_at: number;
  next_attempt_at: number;
  expires_at: number;
}

export interface ProviderIdentitiesTable {
  id: string;
  provider_id: string;
  account_id: string;
  issuer: string;
  subject: string;
  label: string;
  /** A JSON list of the groups that the account joined because of this identity. */
  given_groups: string;
  created_at: number;
  last_used_at: number;
}

export interface AuditTable {
  id: Generated<number>;
  at: number;
  event: string;
  actor_kind: string;
  actor_id: string | null;
  actor_label: string | null;
  subject_id: string | null;
  subject_label: string | null;
  client_address: string | null;
  user_agent: string | null;
  detail: string;
  /** Refusals that cost a stranger nothing share a row per minute, found by this key and counted in `times`. */
  repeat_key: string | null;
  times: number;
}

export interface Tables {
  postern_migrations: { version: number; applied_at: number };
  access_changes: { position: Generated<number>; stamp: Generated<number>; subject: string };
  installation: {
    id: number;
    secret_fingerprint: string | null;
    session_home: Generated<string>;
    checklist_closed_at: number | null;
  };
  settings: { name: string; value: string | null; sealed: string | null; revision: string };
  accounts: AccountsTable;
  account_notes: AccountNotesTable;
  account_feed: AccountFeedTable;
  /** `name` is the group's key, which other tables refer to. With no `spelling`, it is the spelling too. */
  groups: {
    name: string;
    spelling: string | null;
    description: string;
    requires_two_step: Generated<number>;
  };
  /** In both, `value` is JSON. */
  account_claims: { account_id: string; name: string; value: string };
  group_claims: { group_name: string; name: string; value: string };
  group_permissions: { group_name: string; permission: string };
  group_members: { account_id: string; group_name: string };
  known_browsers: { account_id: string; browser_hash: string; last_sign_in_at: number };
  spaces: SpacesTable;
  participants: ParticipantsTable;
  sessions: SessionsTable;
  redis_sessions: { id: string; owner: string; token_hash: string; expires_at: number };
  tokens: TokensTable;
  token_makers: { token_hash: string; maker_kind: string; maker_id: string };
  passkeys: PasskeysTable;
  totp_seeds: TotpSeedsTable;
  recovery_codes: { account_id: string; hash: string };
  invites: InvitesTable;
  apps: AppsTable;
  oidc_keys: OidcKeysTable;
  oidc_grants: OidcGrantsTable;
  oidc_tokens: OidcTokensTable;
  oidc_device_codes: OidcDeviceCodesTable;
  oidc_consents: { account_id: string; app_id: string; scope: string; created_at: number };
  oidc_sign_ins: OidcSignInsTable;
  api_keys: ApiKeysTable;
  app_passwords: AppPasswordsTable;
  app_icons: { app_id: string; type: string; base64: string; version: string };
  profile_urls: ProfileUrlsTable;
  /** `settings` is JSON. */
  providers: { id: string; name: string; settings: string; is_enabled: number; created_at: number };
  provider_secrets: { provider_id: string; sealed: string };
  provider_identities: ProviderIdentitiesTable;
  ldap_people: { account_id: string; entry_id: string; dn: string; password_stamp: string };
  ldap_groups: { group_name: string; mapped_from: string; entry_id: string };
  /** One row. `outcome` is JSON. */
  ldap_sync: {
    id: number;
    scheduled_at: number | null;
    followed_until: number;
    revision: number;
    held_until: number;
    outcome: string;
  };
  counters: CountersTable;
  link_requests: LinkRequestsTable;
  outbox: OutboxTable;
  audit: AuditTable;
  imported: { key: string; target_id: string };
  uploads: { id: string; session_id: string; sealed: string; expires_at: number };
}
