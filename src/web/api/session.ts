import { z } from 'zod';
import type { Auth } from '../../auth/core/people/principal.js';
import { PosternError } from '../../base/errors.js';
import { oncePerFrozen } from '../../base/frozen.js';
import { anyone, type Guard } from '../http/guards.js';
import { Reply } from '../http/responses.js';
import { endpoint } from '../http/routes.js';
import { signOut } from '../sign-in/sign-out.js';
import type { Site } from '../site.js';
import { ownSession, sessionToEnd } from './guards.js';
import { type Operation, operation } from './operation.js';
import { sessionInfo, spaceRef, time } from './shapes.js';

const identity = { id: z.string(), email: z.string().nullable(), name: z.string() };

export const auth = z.object({
  principal: z.discriminatedUnion('kind', [
    z.object({
      kind: z.literal('account'),
      ...identity,
      emailVerified: z.boolean(),
      isApproved: z.boolean(),
      username: z.string().nullable(),
      groups: z.array(z.string()),
      permissions: z.array(z.string()),
    }),
    z.object({ kind: z.literal('participant'), ...identity, emailVerified: z.boolean(), space: spaceRef }),
    z.object({ kind: z.literal('service'), ...identity, permissions: z.array(z.string()) }),
  ]),
  session: sessionInfo.nullable().describe('Null for an API key.'),
  csrfToken: z
    .string()
    .describe('Send it as X-CSRF-Token. It is empty for a key or a signed token, which need none.'),
});

const anyCaller: Guard<Auth> = {
  name: 'any session, signed token or key',
  async admit(visit) {
    const caller = await visit.identify(visit.wantedKinds);
    if (caller === null) throw new PosternError('sign_in_required');
    return caller;
  },
};

const describeCaller = oncePerFrozen(
  (caller: Auth) => new Reply(JSON.stringify(caller), { 'Content-Type': 'application/json' }),
);

const kindQuery = z.object({
  kind: z
    .enum(['account', 'participant'])
    .optional()
    .describe("Which session, if the browser holds both. The account's unless set."),
});

/** Who is calling, and signing out. */
export function sessionOperations({ services }: Site): Operation[] {
  return [
    {
      definition: {
        method: 'GET',
        path: '/session',
        summary: 'Who is calling',
        guard: anyCaller,
        guardQuery: kindQuery,
        output: auth,
      },
      // The hot path: what it answers is already exactly this shape, so it skips the checks.
      route: {
        ...endpoint('GET', '/session', anyCaller, (_visit, caller) => describeCaller(caller)),
        isCheck: true,
      },
    },

    operation(
      {
        method: 'POST',
        path: '/token',
        summary: 'Turn the session into a signed token',
        guard: ownSession,
        guardQuery: kindQuery,
        output: z.object({ token: z.string(), expiresAt: time }),
      },
      ({ visit, who }) => services.signedTokens.issue(who, visit.requester),
    ),

    operation(
      {
        method: 'GET',
        path: '/session/expiry',
        summary: 'How long the session has left',
        guard: anyone,
        input: z.strictObject({ kind: z.enum(['account', 'participant']).default('account') }),
        output: z.object({
          remainingMs: z.number().describe('Zero with no session. Asking does not renew the session.'),
        }),
      },
      async ({ visit, input: { kind } }) => ({
        remainingMs: await services.sessions.remainingMs(kind, visit.cookies[kind] ?? []),
      }),
    ),

    operation(
      { method: 'POST', path: '/logout', summary: 'Sign out', guard: sessionToEnd, guardQuery: kindQuery },
      ({ visit, who }) => signOut(visit, who.principal.kind),
    ),
  ];
}
