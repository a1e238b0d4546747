import { z } from 'zod';
import type { NewApiKey } from '../auth/api-keys/api-key.js';
import type { AppSettings, ClientSettings, NewApp, NewClient, PathRule } from '../auth/apps/app.js';
import type { ClaimChanges } from '../auth/core/claims/claim.js';
import type { AccountFields, NewAccount } from '../auth/core/people/account.js';
import type { AccountChangesQuery } from '../auth/core/people/account-change.js';
import type { Offer } from '../auth/invites/offer.js';
import type { SyncOptions } from '../auth/methods/ldap/report.js';
import type {
  GroupMapping,
  NewProvider,
  ProviderChanges,
  RequiredClaim,
} from '../auth/methods/provider/provider.js';
import type { NewSpace, Registration, SpaceDetail, SpaceField, SpaceSettings } from '../auth/spaces/space.js';
import type { ListQuery } from '../base/paging.js';
import {
  anything,
  checker,
  fields,
  listOf,
  oneOf,
  orFalsy,
  orLeftOut,
  type Signature,
  text,
} from './arguments.js';
import type { GroupSettings, Postern } from './types.js';

// These are wider than the types where a service copes: null for "left out", and a query's digits for a page.
// Where a service has an error code for a missing or wrong value, such as `field_required`, the value gets through.

type Checks<Shape> = Record<keyof Shape, z.ZodType>;
type ServiceName = {
  [Name in keyof Postern]: Postern[Name] extends CallableFunction ? never : Name;
}[keyof Postern];

const maybeText = text.nullish();
const names = listOf(text).nullish();
const count = z.custom((value) => typeof value === 'number', 'a number').nullish();
const anObject = fields({});
const whole = (digits: RegExp) =>
  z.custom(
    (value) => ['number', 'string'].includes(typeof value) && digits.test(String(value)),
    'a whole number',
  );
/** An id that is missing or a number finds nothing, like any other that is unknown. */
const reference = z.custom((value) => ['string', 'number'].includes(typeof value), 'a string').nullish();
const listOrSet = z.preprocess((value) => (value instanceof Set ? [...value] : value), listOf(text));

const MEANS_NO = /^\s*(?:false|0|no|off|null|undefined)\s*$/i;
/** A service reads it by its truth, so "false" or a promise of false would switch it on. */
const flag = z
  .custom(
    (value) => (typeof value === 'string' ? !MEANS_NO.test(value) : !(value instanceof Promise)),
    'true or false',
  )
  .optional();
/** A service takes anything but `true` for false, which is the safe reading. */
const safeFlag = z.custom((value) => Object(value) !== value, 'true or false').optional();

const paging: Checks<ListQuery> = {
  search: text.optional(),
  // A page before the first is the first.
  page: orFalsy(whole(/^-?\d{1,9}$/)),
  pageSize: whole(/^\d{1,16}$/).optional(),
};
const query = orLeftOut(fields<ListQuery>(paging));
const claimChanges = fields<ClaimChanges>({ set: anObject.optional(), remove: listOf(text).optional() });

const account: Checks<AccountFields> = {
  email: text.optional(),
  emailVerified: safeFlag,
  username: text.optional(),
  name: maybeText,
  givenName: maybeText,
  familyName: maybeText,
  groups: names,
  data: anObject.nullish(),
};
const changedAccount = fields({ ...account, groups: orFalsy(listOf(text)) });
/** A function is given the account, and returns its changes. */
const accountChanges = z.preprocess((value) => (typeof value === 'function' ? {} : value), changedAccount);

export const checkReturnedChanges = checker('accounts.update', { fields: changedAccount });

const group: Checks<GroupSettings> = {
  name: text,
  description: maybeText,
  permissions: names,
  requiresTwoStep: flag,
};

const space: Checks<SpaceSettings> = {
  name: text.optional(),
  description: text.optional(),
  state: anything,
  capacity: anything,
  details: listOf(fields<SpaceDetail>({ label: text, value: text })).optional(),
  fields: listOf(
    fields<SpaceField>({
      name: maybeText,
      label: maybeText,
      type: anything,
      required: flag,
      default: anything,
    }),
  ).optional(),
  link: maybeText,
  isPrivate: flag,
  registrationLimit: anything,
};
const answers = orFalsy(anObject);

const shared = {
  name: maybeText,
  url: orFalsy(text),
  anyAccount: flag,
  groups: names,
  allowUnapproved: safeFlag,
  requiresTwoStep: flag,
};
const app: Checks<AppSettings> = {
  ...shared,
  spaces: orFalsy(listOrSet),
  keys: orFalsy(listOrSet),
  upstream: orFalsy(text),
  mode: anything,
  publicPaths: listOrSet.nullish(),
  allowPreflight: flag,
  acceptSignedTokens: flag,
  pathRules: listOf(fields<PathRule>({ path: text, groups: listOf(text) })).nullish(),
  openNetworks: names,
  onlyNetworks: names,
  allowAppPasswords: flag,
};
const client: Checks<ClientSettings> = {
  ...shared,
  redirectUris: names,
  allowDeviceGrant: flag,
  postLogoutUris: names,
  backchannelLogoutUri: orFalsy(text),
  asksConsent: flag,
};

const provider: Checks<ProviderChanges> = {
  label: maybeText,
  preset: maybeText,
  issuer: maybeText,
  clientId: maybeText,
  clientSecret: text.optional(),
  isEnabled: safeFlag,
  scopes: names,
  createAccounts: safeFlag,
  domains: names,
  requiredClaims: listOf(fields<RequiredClaim>({ claim: text, value: text })).nullish(),
  groupsClaim: maybeText,
  groupMap: listOf(fields<GroupMapping>({ value: text, group: text })).nullish(),
};

const byId = { id: text };
const byReference = { id: reference };

/** It does not compile without a line for every method of every service. */
export const SERVICE_SIGNATURES: { [Name in ServiceName]: Record<keyof Postern[Name], Signature> } = {
  accounts: {
    add: { account: fields<NewAccount>({ ...account, password: text.optional() }) },
    find: { who: text },
    list: { query: orLeftOut(fields({ ...paging, group: orFalsy(text) })) },
    changes: { query: fields<AccountChangesQuery>({ cursor: maybeText, limit: count }).optional() },
    update: { id: reference, fields: accountChanges },
    disable: byReference,
    enable: byReference,
    unapproved: { query },
    approve: byId,
    decline: byId,
    data: byId,
    unlock: byReference,
    remove: byReference,
    issueLink: byReference,
    claims: byId,
    mergedClaims: byId,
    changeClaims: { id: text, changes: claimChanges },
    appPasswords: byId,
    revokeAppPassword: { id: text, passwordId: text },
  },
  groups: {
    add: { group: fields(group) },
    list: { query },
    update: { group: fields({ ...group, name: reference }) },
    respell: { name: text },
    claims: { name: text },
    changeClaims: { name: text, changes: claimChanges },
    remove: { name: reference },
  },
  spaces: {
    add: { space: fields<NewSpace>({ ...space, slug: text.optional() }) },
    find: { space: text },
    list: { query },
    update: { space: text, changes: fields(space) },
    remove: { space: text },
  },
  participants: {
    register: { space: text, registration: fields<Registration>({ name: text, email: text, answers }) },
    find: byReference,
    all: { space: text },
    list: { space: text, query: orLeftOut(fields({ ...paging, includeWithdrawn: flag })) },
    update: { id: reference, changes: fields<Omit<Registration, 'email'>>({ name: maybeText, answers }) },
    resend: byReference,
    issueLink: byReference,
    withdraw: byReference,
    remove: byReference,
  },
  sessions: {
    of: { person: fields({ kind: oneOf(['account', 'participant']), id: reference }) },
    revoke: byReference,
  },
  invites: {
    create: {
      invite: fields<Offer>({
        username: text.optional(),
        email: maybeText,
        groups: names,
        note: text.optional(),
        maxUses: count,
        expiresInDays: count,
      }),
    },
    list: { query },
    reissue: byReference,
    revoke: byReference,
  },
  keys: {
    add: {
      key: fields<NewApiKey>({ name: text, permissions: listOf(text).optional(), expiresInDays: anything }),
    },
    list: { query },
    revoke: { key: text },
  },
  apps: {
    add: { app: fields<NewApp>(app) },
    find: { app: text },
    list: { query },
    update: { app: text, changes: fields(app) },
    remove: { app: text },
  },
  clients: {
    add: {
      client: fields<NewClient>({
        ...client,
        isPublic: flag,
        id: maybeText,
        secret: text.optional(),
      }),
    },
    update: { client: text, changes: fields(client) },
    replaceSecret: { client: text, secret: orLeftOut(maybeText) },
  },
  providers: {
    add: { provider: fields<NewProvider>({ ...provider, name: text, clientId: text, clientSecret: text }) },
    find: { provider: text },
    list: {},
    update: { provider: text, changes: fields(provider) },
    remove: { provider: text },
    identitiesOf: { accountId: text },
    unlink: { accountId: text, identity: text },
  },
  ldap: { sync: { options: fields<SyncOptions>({ dryRun: flag, force: flag }).optional() } },
};
