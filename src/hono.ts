import type { Context, MiddlewareHandler } from 'hono';
import type {
  AccountPrincipal,
  Auth,
  ParticipantPrincipal,
  Principal,
  ServicePrincipal,
} from './auth/core/people/principal.js';
import { callback, checker, checkInstance, fields, instance } from './library/arguments.js';
import { borrowBody } from './library/fetch-messages.js';
import { encodeParsed } from './library/parsed-body.js';
import { peerAddressOf } from './library/peer.js';
import { namedGuards, type RuleFor, type SpaceOf } from './library/rules.js';
import { type HeaderOptionsFor, headersFor } from './library/security-headers.js';
import type { Postern } from './library/types.js';
import { isForm } from './web/http/form.js';

/** Middleware after which `c.var.auth` is the principal, its session and its CSRF token. */
export type Guard<Who extends Principal> = MiddlewareHandler<{ Variables: { auth: Auth<Who> } }>;

/** Each sends a page request to sign in, answers a script 401 or 403, and checks CSRF on unsafe methods. */
export interface Guards {
  /** An account, or a participant of any space. Where anyone may register, that is anyone. */
  signedIn(): Guard<AccountPrincipal | ParticipantPrincipal>;
  account(): Guard<AccountPrincipal>;
  admin(): Guard<AccountPrincipal>;
  /** An account or an API key with exactly this permission. `admin` implies no other. */
  permission(name: string): Guard<AccountPrincipal | ServicePrincipal>;
  participant(): Guard<ParticipantPrincipal>;
  participantOf(space: SpaceOf<Context>): Guard<ParticipantPrincipal>;
}

export interface MountOptions {
  /** The address of the connection's peer. Unless given, it is taken from @hono/node-server. */
  clientAddress?: (c: Context) => string | undefined;
}

/** A request whose body can be read without taking it from the host, even if the host has read it first. */
async function readable(c: Context): Promise<Request> {
  const { raw, method, url } = c.req;
  if (method === 'GET' || method === 'HEAD') return raw;
  const headers = new Headers(raw.headers);
  if (!raw.bodyUsed) return new Request(url, { method, headers, body: borrowBody(raw), duplex: 'half' });
  // Hono keeps what was read through c.req. What was read from c.req.raw is gone, and Postern says so.
  const parsed = await (isForm(raw) ? c.req.parseBody({ all: true }) : c.req.text()).catch(() => undefined);
  if (parsed === undefined) return raw;
  const body = encodeParsed(parsed, headers);
  return new Request(url, { method, headers, body });
}

const checkMount = checker('mount', {
  postern: instance,
  options: fields<MountOptions>({ clientAddress: callback.optional() }),
});

/** Serves Postern's pages at the path of its `url`, and passes everything else on: `app.use(mount(postern))`. */
export function mount(postern: Postern, options: MountOptions = {}): MiddlewareHandler {
  checkMount(postern, options);
  const { clientAddress = (c) => c.env?.incoming?.socket && peerAddressOf(c.env.incoming.socket) } = options;
  return async (c, next) => {
    if (!postern.handles(new URL(c.req.url).pathname)) return next();
    return postern.fetch(await readable(c), { clientAddress: clientAddress(c) });
  };
}

export function guards(postern: Postern): Guards {
  checkInstance('guards', postern);
  function guard<Who extends Principal>(ruleFor: RuleFor<Context>): Guard<Who> {
    return async (c, next) => {
      const result = await postern.guard(await readable(c), await ruleFor(c));
      if (!('principal' in result)) return result;
      c.set('auth', result as Auth<Who>);
      await next();
      if (!c.res.headers.has('Cache-Control')) c.header('Cache-Control', 'no-store');
      return undefined;
    };
  }

  return namedGuards<Guards, Context>(guard);
}

/** Gives your own pages the security headers that they do not set themselves: `app.use(securityHeaders(postern))`. */
export function securityHeaders(postern: Postern, options?: HeaderOptionsFor<Context>): MiddlewareHandler {
  const headersOf = headersFor(postern, options);
  return async (c, next) => {
    const headers = headersOf(c);
    await next();
    for (const [name, value] of headers) if (!c.res.headers.has(name)) c.header(name, value);
  };
}
