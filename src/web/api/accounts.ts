import { z } from 'zod';
import { FEED_LIMITS } from '../../auth/core/accounts/feed.js';
import type { AccountData } from '../../auth/core/people/account.js';
import type { Site } from '../site.js';
import { may } from './guards.js';
import { type Operation, operation } from './operation.js';
import { listQuery, names, oneTimeLink, pageOf, searchText, time } from './shapes.js';

const account = z.object({
  id: z.string(),
  isManaged: z.boolean().describe('Whether it comes from an LDAP directory.'),
  email: z.string().nullable(),
  emailVerified: z.boolean(),
  username: z.string().nullable(),
  name: z.string(),
  givenName: z.string().nullable(),
  familyName: z.string().nullable(),
  groups: z.array(z.string()),
  permissions: z.array(z.string()),
  hasPassword: z.boolean(),
  createdAt: time,
  isApproved: z.boolean(),
  isWaiting: z.boolean(),
  data: z.record(z.string(), z.unknown()),
  disabledAt: time.nullable(),
  lastSignInAt: time.nullable(),
});

const removable = z
  .string()
  .nullable()
  .transform((text) => text ?? '');
const fields = z
  .strictObject({
    email: removable,
    emailVerified: z.boolean(),
    username: removable,
    name: z.string(),
    givenName: removable,
    familyName: removable,
    groups: names,
    // The service checks it. z.record would drop the key "__proto__" instead of refusing it.
    data: (z.unknown() as z.ZodType<AccountData | null>).meta({
      type: ['object', 'null'],
      description: "Replaces all of the account's data.",
    }),
  })
  .partial();

const changes = z.object({
  items: z.array(
    z.object({
      type: z.enum(['existing', 'created', 'changed', 'disabled', 'enabled', 'removed']),
      accountId: z.string(),
      account: account.nullable().describe('As it is now. Null if it has been removed.'),
    }),
  ),
  cursor: z.string(),
  hasMore: z.boolean(),
});

export function accountOperations({ services, clock }: Site): Operation[] {
  const { accounts, accountLinks, approvals, lockouts, sessions, twoStep } = services;
  const [read, write] = [may('read', 'accounts'), may('write', 'accounts')];
  const action = (name: string, summary: string, run: typeof accounts.disable): Operation =>
    operation({ method: 'POST', path: `/accounts/{id}/${name}`, summary, guard: write }, ({ visit, who }) =>
      run(visit.param('id'), who),
    );

  return [
    operation(
      {
        method: 'GET',
        path: '/accounts',
        summary: 'List accounts',
        guard: read,
        input: listQuery.extend({ group: searchText.optional() }),
        output: pageOf(account),
      },
      ({ input }) => accounts.list(input),
    ),
    operation(
      {
        method: 'POST',
        path: '/accounts',
        summary: 'Add an account',
        guard: write,
        input: fields.extend({ password: z.string().optional() }),
        output: account,
        isCreation: true,
      },
      ({ input, who }) => accounts.add(input, who),
    ),
    operation(
      { method: 'GET', path: '/accounts/{id}', summary: 'Get an account', guard: read, output: account },
      ({ visit }) => accounts.get(visit.param('id')),
    ),
    operation(
      {
        method: 'PATCH',
        path: '/accounts/{id}',
        summary: 'Change an account',
        guard: write,
        input: fields,
        output: account,
      },
      ({ visit, input, who }) => accounts.update(visit.param('id'), input, who),
    ),
    operation(
      { method: 'DELETE', path: '/accounts/{id}', summary: 'Remove an account', guard: write },
      ({ visit, who }) => accounts.remove(visit.param('id'), who),
    ),

    operation(
      {
        method: 'GET',
        path: '/account-changes',
        summary: 'Follow the changes to accounts',
        guard: read,
        input: z.strictObject({
          cursor: z.string().optional(),
          limit: z.coerce.number().int().min(1).max(FEED_LIMITS.largest).default(FEED_LIMITS.usual),
        }),
        output: changes,
      },
      ({ input }) => services.accountChanges(input),
    ),
    operation(
      {
        method: 'GET',
        path: '/sign-ups',
        summary: 'List the accounts that are not approved, oldest first',
        guard: read,
        input: listQuery,
        output: pageOf(account),
      },
      ({ input }) => approvals.list(input),
    ),
    action('approve', 'Approve an account that made itself', approvals.approve),
    action('decline', 'Remove an account that is not approved', approvals.decline),
    action('disable', 'Disable an account', accounts.disable),
    action('enable', 'Enable an account', accounts.enable),
    action('unlock', 'Lift a lockout', lockouts.unlock),
    action('reset-two-step', 'Reset two-step sign-in', twoStep.reset),
    action('send-link', 'Mail a sign-in link', (id, actor) => accountLinks.send(id, 'signIn', actor)),
    action('send-reset', 'Mail a password reset', (id, actor) => accountLinks.send(id, 'reset', actor)),
    action('sign-out', 'End every session', async (id, actor) =>
      sessions.revokeAll(await accounts.get(id), actor),
    ),
    operation(
      {
        method: 'POST',
        path: '/accounts/{id}/link',
        summary: 'Make a one-time sign-in link',
        guard: write,
        output: oneTimeLink,
      },
      async ({ visit, who }) => {
        const { url, lifetimeMs } = await accountLinks.issueRecovery(visit.param('id'), who);
        return { url, expiresAt: clock() + lifetimeMs };
      },
    ),
  ];
}
