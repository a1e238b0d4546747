import { z } from 'zod';
import { hashOf } from '../../auth/core/people/people.js';
import type { Auth } from '../../auth/core/people/principal.js';
import type { NewSession } from '../../auth/core/sessions/finish-sign-in.js';
import { PosternError } from '../../base/errors.js';
import { browserCsrfToken, withCsrfToken } from '../http/csrf-tokens.js';
import { anyone } from '../http/guards.js';
import { ExtendedProblem } from '../http/responses.js';
import { checkReturnAddress } from '../http/return-address.js';
import type { Visit } from '../http/visit.js';
import { handOver, pendingToken } from '../sign-in/session-cookie.js';
import type { Site } from '../site.js';
import { type Operation, operation } from './operation.js';
import { auth } from './session.js';

const remember = z.boolean().default(false);
const rd = z
  .string()
  .default('')
  .describe("Where a mailed link or a page of Postern's leads afterwards. Another origin is ignored.");
const challenge = z.object({
  options: z.unknown().describe('PublicKeyCredentialRequestOptionsJSON, for the browser.'),
  flow: z.string().describe('Send it back with the answer.'),
});

/** JSON can be nested too deeply to be written out again. The ceremony then refuses it, as it does any damaged answer. */
function asText(credential: object): string {
  try {
    return JSON.stringify(credential);
  } catch {
    return '';
  }
}

const answer = {
  flow: z.string(),
  credential: z
    .record(z.string(), z.unknown())
    .describe("The browser's credential, as JSON.")
    .transform(asText),
};

async function stepDue({ site: { services, urls }, browser }: Visit, pending: string): Promise<PosternError> {
  const { isEnrolled } = await services.secondStep.status(pending, browser);
  const url = urls.absolute('secondStep');
  if (!isEnrolled) return new ExtendedProblem('enrolment_required', { url }, { values: { url } });
  const hasKey = await services.keyStep.isOffered(pending, browser);
  const factors = ['code', 'recoveryCode', ...(hasKey ? ['securityKey'] : [])];
  return new ExtendedProblem('second_step_required', { url, factors }, { values: { url } });
}

/** A half-finished sign-in is an error, so that no client can take it for success. */
async function enter(visit: Visit, session: NewSession): Promise<Auth> {
  const { services, keys } = visit.site;
  handOver(visit, session);
  if (session.kind === 'pending') throw await stepDue(visit, session.token);
  const signedIn = await services.authenticate({
    type: 'sessionCookie',
    kind: session.kind,
    value: session.token,
  });
  if (!signedIn?.session) throw new PosternError('sign_in_required');
  return withCsrfToken(keys, signedIn);
}

/** Signing in and up from an app's own form. Each calls the service that its page calls, which holds every rule. */
export function signInOperations({ services, keys, urls }: Site): Operation[] {
  const returnTo = (typed: string) => checkReturnAddress(typed, urls.origin);

  return [
    operation(
      {
        method: 'GET',
        path: '/csrf',
        summary: 'Get the cookie and the CSRF token for signing in',
        guard: anyone,
        output: z.object({ csrfToken: z.string() }),
      },
      ({ visit }) => ({ csrfToken: browserCsrfToken(keys, visit.browserToken) }),
    ),

    operation(
      {
        method: 'POST',
        path: '/login',
        summary: 'Sign in by password',
        guard: anyone,
        input: z.strictObject({
          identifier: z.string(),
          password: z.string(),
          remember,
          rd,
        }),
        output: auth,
      },
      async ({ visit, input: { rd, ...typed } }) =>
        enter(
          visit,
          await services.signInWithPassword({ ...typed, returnTo: returnTo(rd), browser: visit.browser }),
        ),
    ),

    operation(
      {
        method: 'POST',
        path: '/login/code',
        summary: 'Finish a sign-in with a two-step or recovery code',
        guard: anyone,
        input: z.strictObject({ code: z.string() }),
        output: auth,
      },
      async ({ visit, input }) => {
        const pending = await pendingToken(visit);
        // Enrolling hands out recovery codes, which only the page shows.
        const due = await stepDue(visit, pending);
        if (due.code === 'enrolment_required') throw due;
        return enter(visit, (await services.secondStep.complete(pending, input.code, visit.browser)).session);
      },
    ),

    operation(
      {
        method: 'POST',
        path: '/login/code/key/options',
        summary: 'Get a challenge for a security key',
        guard: anyone,
        output: challenge,
      },
      async ({ visit }) => services.keyStep.begin(await pendingToken(visit), visit.browser),
    ),

    operation(
      {
        method: 'POST',
        path: '/login/code/key',
        summary: 'Finish a sign-in with a security key or a passkey',
        guard: anyone,
        input: z.strictObject(answer),
        output: auth,
      },
      async ({ visit, input }) =>
        enter(
          visit,
          await services.keyStep.complete(await pendingToken(visit), { ...input, browser: visit.browser }),
        ),
    ),

    operation(
      {
        method: 'POST',
        path: '/login/link',
        summary: 'Ask for a magic link',
        guard: anyone,
        input: z.strictObject({ email: z.string(), rd }),
      },
      ({ visit: { requester, browser }, input: { email, rd } }) =>
        services.accountLinks.request({
          kind: 'signIn',
          email,
          requester,
          askedBy: hashOf(browser),
          returnTo: returnTo(rd),
        }),
    ),

    operation(
      {
        method: 'POST',
        path: '/login/passkey/options',
        summary: 'Get a challenge for a passkey',
        guard: anyone,
        output: challenge,
      },
      ({ visit }) => services.passkeySignIn.begin(visit.browser),
    ),

    operation(
      {
        method: 'POST',
        path: '/login/passkey',
        summary: 'Sign in by passkey',
        guard: anyone,
        input: z.strictObject({ ...answer, remember, rd }),
        output: auth,
      },
      async ({ visit, input: { rd, ...sent } }) =>
        enter(
          visit,
          await services.passkeySignIn.complete({ ...sent, returnTo: returnTo(rd), browser: visit.browser }),
        ),
    ),
  ];
}

/** Like the page, it does not exist while sign-up is closed, so a host app keeps its own route. */
export function signUpOperations({ config, services, urls }: Site): Operation[] {
  if (config.signUp.mode === 'closed') return [];
  return [
    operation(
      {
        method: 'POST',
        path: '/sign-up',
        summary: 'Ask for a sign-up link',
        guard: anyone,
        input: z.strictObject({ email: z.string(), rd }),
      },
      ({ visit: { requester }, input: { email, rd } }) =>
        services.signUpRequests.ask({ email, returnTo: checkReturnAddress(rd, urls.origin), requester }),
    ),
  ];
}
