import type {
  AccessRule,
  AccountPrincipal,
  Auth,
  ParticipantPrincipal,
  Principal,
  ServicePrincipal,
} from './auth/core/people/principal.js';
import { isDevServer } from './base/config/building.js';
import { callback, checker, fields } from './library/arguments.js';
import { borrowBody, uncached } from './library/fetch-messages.js';
import { hydratedHeadersFor, INLINE } from './library/hydrated-headers.js';
import { admitInline, inlineRules, type Refusal } from './library/inline-guard.js';
import { arrivalOf, watchArrivals } from './library/next/arrivals.js';
import { askedOf, asSent } from './library/next/requests.js';
import { namedGuards, type RuleFor, rules, type SpaceOf } from './library/rules.js';
import type { HeaderOptionsFor } from './library/security-headers.js';
import { openerOf, type PosternSource, posternSource } from './library/source.js';

/** Wraps a route handler, which then gets the `Auth` between the request and Next.js's context. */
export type RouteGuard<Who extends Principal> = <Incoming extends Request, Context = unknown>(
  handler: (request: Incoming, auth: Auth<Who>, context: Context) => Response | Promise<Response>,
) => (request: Incoming, context: Context) => Promise<Response>;

/** Each sends a page request to sign in, answers a script 401 or 403, and checks CSRF on unsafe methods. */
export interface RouteGuards {
  signedIn(): RouteGuard<AccountPrincipal | ParticipantPrincipal>;
  account(): RouteGuard<AccountPrincipal>;
  admin(): RouteGuard<AccountPrincipal>;
  permission(name: string): RouteGuard<AccountPrincipal | ServicePrincipal>;
  participant(): RouteGuard<ParticipantPrincipal>;
  participantOf(space: SpaceOf<Request>): RouteGuard<ParticipantPrincipal>;
}

/**
 * Await one at the top of each server component and server action: a layout or a proxy guards neither. It redirects a
 * stranger to sign in, ends with `forbidden()` or `notFound()` for someone else, and checks the origin of an action.
 */
export interface Guards {
  /** An account, or a participant of any space. Where anyone may register, that is anyone. */
  signedIn(): Promise<Auth<AccountPrincipal | ParticipantPrincipal>>;
  account(): Promise<Auth<AccountPrincipal>>;
  admin(): Promise<Auth<AccountPrincipal>>;
  /** An account or an API key with exactly this permission. `admin` implies no other. */
  permission(name: string): Promise<Auth<AccountPrincipal | ServicePrincipal>>;
  participant(): Promise<Auth<ParticipantPrincipal>>;
  participantOf(space: string): Promise<Auth<ParticipantPrincipal>>;
  /** The same guards for route handlers: `export const GET = guard.route.account()(handler)`. */
  route: RouteGuards;
}

export interface MountOptions {
  /** The client's IP address, where a platform runs the app. Read only a header that the platform overwrites. */
  clientAddress?: (request: Request) => string | null | undefined;
}

export type Handlers = Record<
  'GET' | 'HEAD' | 'POST' | 'PUT' | 'PATCH' | 'DELETE' | 'OPTIONS',
  (request: Request) => Promise<Response>
>;

const checkMount = checker('mount', {
  postern: posternSource,
  options: fields<MountOptions>({ clientAddress: callback.optional() }),
});
const checkAuthenticate = checker('authenticate', { postern: posternSource });
const checkGuards = checker('guards', { postern: posternSource });
const checkHandler = checker('guards.route', { handler: callback });

/** Serves Postern's pages from a catch-all route at the path of its `url`: `export const { GET, … } = mount(postern)`. */
export function mount(source: PosternSource, options: MountOptions = {}): Handlers {
  checkMount(source, options);
  const open = openerOf(source);
  const { clientAddress = ({ headers }) => arrivalOf(headers)?.peerAddress } = options;
  watchArrivals();
  async function serve(request: Request): Promise<Response> {
    const sent = asSent(request, request.body);
    return (await open()).fetch(sent, { clientAddress: clientAddress(request) ?? undefined });
  }
  return { GET: serve, HEAD: serve, POST: serve, PUT: serve, PATCH: serve, DELETE: serve, OPTIONS: serve };
}

/** Reading the headers keeps a page from being prerendered or cached, so it comes before anything opens. */
async function currentHeaders(): Promise<Headers> {
  const { headers } = await import('next/headers.js');
  return new Headers([...(await headers())]);
}

async function interrupt({ status, message, signInUrl }: Refusal): Promise<never> {
  // What next/navigation stands for on the server. Unbundled, that name loads files that standalone output lacks.
  const { forbidden, notFound, redirect } = await import(
    'next/dist/client/components/navigation.react-server.js'
  );
  if (signInUrl !== null) redirect(signInUrl);
  if (status >= 500) throw new Error(message);
  try {
    forbidden();
  } catch (error) {
    // Without experimental.authInterrupts, it throws a plain error that Next.js would answer with 500.
    if (error instanceof Error && 'digest' in error) throw error;
  }
  return notFound();
}

/** Who is asking, or null, for a server component that anyone may see. It does not check CSRF. */
export async function authenticate(
  source: PosternSource,
  options?: { kind?: Principal['kind'] },
): Promise<Auth | null> {
  checkAuthenticate(source);
  const request = new Request('http://localhost', { headers: await currentHeaders() });
  return (await openerOf(source)()).authenticate(request, options);
}

export function guards(source: PosternSource): Guards {
  checkGuards(source);
  const open = openerOf(source);
  watchArrivals();

  async function inline<Who extends Principal>(rule: AccessRule): Promise<Auth<Who>> {
    const asked = askedOf(await currentHeaders());
    const result = await admitInline(await open(), asked, rule);
    return 'principal' in result ? (result as Auth<Who>) : interrupt(result);
  }

  function route<Who extends Principal>(ruleFor: RuleFor<Request>): RouteGuard<Who> {
    return (handler) => {
      checkHandler(handler);
      return async (request, context) => {
        const sent = asSent(request, borrowBody(request));
        const result = await (await open()).guard(sent, await ruleFor(request));
        return 'principal' in result
          ? uncached(await handler(request, result as Auth<Who>, context))
          : result;
      };
    };
  }

  return {
    signedIn: () => inline(rules.signedIn()),
    account: () => inline(rules.account()),
    admin: () => inline(rules.admin()),
    permission: async (name) => inline(inlineRules.permission(name)),
    participant: () => inline(rules.participant()),
    participantOf: async (space) => inline(inlineRules.participantOf(space)),
    route: namedGuards<RouteGuards, Request>(route),
  };
}

/** Gives your own pages the security headers, from proxy.ts: `export const proxy = securityHeaders(postern)`. */
export function securityHeaders<Incoming extends Request = Request>(
  source: PosternSource,
  options?: HeaderOptionsFor<Incoming>,
): (request: Incoming) => Promise<Response> {
  // In development, React evaluates code to show the server's stack traces.
  const headersOf = hydratedHeadersFor(
    source,
    options,
    isDevServer() ? [...INLINE, "'unsafe-eval'"] : INLINE,
  );
  const open = openerOf(source);
  return async (request) => {
    const postern = await open();
    // A proxy's header beats a route's, so these would replace the stricter ones of Postern's own pages.
    const headers = postern.handles(new URL(request.url).pathname) ? {} : headersOf(postern, request);
    // This is all that NextResponse.next() does.
    return new Response(null, { headers: { ...headers, 'x-middleware-next': '1' } });
  };
}
