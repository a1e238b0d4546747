import type { Link } from '../auth/core/links/links.js';
import type { Account, AccountFields } from '../auth/core/people/account.js';
import type { Actor } from '../auth/core/people/people.js';
import type { IssuedInvite } from '../auth/invites/invites.js';
import type { StoredInvite } from '../auth/invites/offer.js';
import { withSecret } from '../auth/oidc/clients.js';
import { hasCode } from '../base/errors.js';
import { everyPage } from '../base/paging.js';
import type { Instance } from '../instance/wiring.js';
import { checkReturnedChanges } from './service-signatures.js';
import type { OneTimeLink, OpenInvite, Postern } from './types.js';

const HOST: Actor = { kind: 'host' };

type ServiceName =
  | 'accounts'
  | 'groups'
  | 'spaces'
  | 'participants'
  | 'sessions'
  | 'invites'
  | 'keys'
  | 'apps'
  | 'clients'
  | 'providers'
  | 'ldap';

const openInvite = ({ tokenHash: _tokenHash, usedAt: _usedAt, ...invite }: StoredInvite): OpenInvite =>
  invite;
const withUrl = ({ invite, link }: IssuedInvite) => ({ ...openInvite(invite), url: link.url });

/** An id or a name that is not text must match nothing. To some queries, undefined means any. */
const orNothing = (given: unknown): string => (typeof given === 'string' ? given : '');

/** Some lists may be given as sets. */
function withArrays<Settings extends object>(settings: Settings): Settings {
  const sets = Object.entries(settings).filter(([, value]) => value instanceof Set);
  if (sets.length === 0) return settings;
  return { ...settings, ...Object.fromEntries(sets.map(([name, set]) => [name, [...set]])) };
}

function checkedChanges(changes: AccountFields | ((current: Account) => AccountFields)) {
  if (typeof changes !== 'function') return changes;
  return (current: Account): AccountFields => {
    const fields = changes(current);
    checkReturnedChanges(fields);
    return fields;
  };
}

/** The services as a host app sees them. Only what is listed here is public. */
export function hostServices({ services, clock, work, wakeEvents }: Instance): Pick<Postern, ServiceName> {
  const {
    accounts,
    accountLinks,
    approvals,
    ownAccount,
    lockouts,
    groups,
    claims,
    spaces,
    registrations,
    participants,
    participantLinks,
    sessions,
    invites,
    apiKeys,
    apps,
    clientApps,
    providers,
    identities,
  } = services;
  const oneTime = ({ url, lifetimeMs }: Link): OneTimeLink => ({ url, expiresAt: clock() + lifetimeMs });

  /** Listeners hear of the host's own change before its call resolves. If that fails, the background job tries again. */
  async function announced<Result>(change: Promise<Result>): Promise<Result> {
    const result = await change;
    await work.events().catch(wakeEvents);
    return result;
  }

  return {
    accounts: {
      add: (account) => announced(accounts.add(account, HOST)),
      find: accounts.find,
      list: accounts.list,
      changes: services.accountChanges,
      update: (id, fields) => announced(accounts.update(id, checkedChanges(fields), HOST)),
      disable: (id) => announced(accounts.disable(id, HOST)),
      enable: (id) => announced(accounts.enable(id, HOST)),
      unapproved: approvals.list,
      approve: (id) => announced(approvals.approve(id, HOST)),
      decline: (id) => announced(approvals.decline(id, HOST)),
      data: (id) => ownAccount.dataOf(id, HOST),
      unlock: (id) => lockouts.unlock(id, HOST),
      remove: (id) => announced(accounts.remove(id, HOST)),
      issueLink: async (id) => oneTime(await accountLinks.issueRecovery(id, HOST)),
      claims: (id) => claims.of({ kind: 'account', id }),
      mergedClaims: async (id) => claims.sentFor(await accounts.get(id)),
      changeClaims: (id, changes) => claims.change({ kind: 'account', id }, changes, HOST),
      appPasswords: services.appPasswords.of,
      revokeAppPassword: (id, passwordId) => services.appPasswords.revoke(id, passwordId, HOST),
    },
    groups: {
      add: (group) => groups.add(group, HOST),
      list: groups.list,
      update: (group) => announced(groups.update({ ...group, name: orNothing(group.name) }, HOST)),
      respell: (name) => announced(groups.update({ name, spelling: name }, HOST)),
      claims: (id) => claims.of({ kind: 'group', id }),
      changeClaims: (id, changes) => claims.change({ kind: 'group', id }, changes, HOST),
      remove: (name) => announced(groups.remove(orNothing(name), HOST)),
    },
    spaces: {
      add: (space) => spaces.add({ ...space, slug: space.slug ?? '' }, HOST),
      find: spaces.find,
      list: spaces.list,
      update: (space, changes) => spaces.update(space, changes, HOST),
      remove: (space) => spaces.remove(space, HOST),
    },
    participants: {
      register: async (space, registration) => registrations.add(await spaces.get(space), registration, HOST),
      find: participants.find,
      async all(space) {
        const { id } = await spaces.get(space);
        return everyPage((query) => participants.list(id, query));
      },
      list: async (space, query) => participants.list((await spaces.get(space)).id, query),
      update: (id, changes) => participants.update(id, changes, HOST),
      resend: (id) => participantLinks.resend(id, HOST),
      issueLink: async (id) => oneTime(await participantLinks.issueRecovery(id, HOST)),
      withdraw: (id) => participants.withdraw(id, HOST),
      remove: (id) => participants.remove(id, HOST),
    },
    sessions: {
      of: async ({ kind, id }) =>
        (await sessions.allOf({ kind, id: orNothing(id) })).map(
          ({ owner: _owner, requester: _client, ...session }) => session,
        ),
      revoke: (id) => sessions.revoke(orNothing(id), HOST),
    },
    invites: {
      create: async (invite) => withUrl(await invites.create(invite, HOST)),
      async list(query) {
        const page = await invites.list(query);
        return { ...page, items: page.items.map(openInvite) };
      },
      reissue: async (id) => withUrl(await invites.reissue(id, HOST)),
      revoke: (id) => invites.revoke(id, HOST),
    },
    ldap: { sync: (options = {}) => announced(services.ldap.sync(options, HOST)) },
    keys: {
      add: (key) => apiKeys.add(key, HOST),
      list: apiKeys.list,
      revoke: (key) => apiKeys.revoke(key, HOST),
    },
    apps: {
      add: (app) => apps.add(withArrays(app), HOST),
      find: (app) =>
        apps.get(app).catch((error: unknown) => {
          if (hasCode(error, 'app_not_found')) return undefined;
          throw error;
        }),
      list: apps.list,
      update: (app, changes) => apps.update(app, withArrays(changes), HOST),
      remove: (app) => apps.remove(app, HOST),
    },
    providers: {
      add: (provider) => providers.add(provider, HOST),
      find: (provider) => providers.find(provider),
      list: () => providers.list(),
      update: (provider, changes) => providers.update(provider, changes, HOST),
      async remove(provider) {
        await providers.remove(provider, HOST);
      },
      identitiesOf: identities.of,
      unlink: (accountId, identity) => identities.unlink(accountId, identity, HOST),
    },
    clients: {
      add: async (client) => withSecret(await clientApps.add(client, HOST)),
      update: (client, changes) => clientApps.update(client, changes, HOST),
      replaceSecret: async (client, secret) =>
        withSecret(
          await clientApps.replaceSecret(client, HOST, typeof secret === 'string' ? secret : undefined),
        ),
    },
  };
}
