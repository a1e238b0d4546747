import type { IncomingMessage } from 'node:http';
import type { Http2ServerRequest } from 'node:http2';
import { z } from 'zod';
import type {
  AccountPrincipal,
  Auth,
  ParticipantPrincipal,
  Principal,
  ServicePrincipal,
} from './auth/core/people/principal.js';
import { checker, checkInstance } from './library/arguments.js';
import { translate, urlOf } from './library/node-messages.js';
import { peerAddressOf } from './library/peer.js';
import { namedGuards, type RuleFor, type SpaceOf } from './library/rules.js';
import { type HeaderOptionsFor, headersFor } from './library/security-headers.js';
import type { Postern } from './library/types.js';

/** What Postern uses of a `FastifyRequest`. */
export interface Incoming {
  raw: IncomingMessage | Http2ServerRequest;
  body?: unknown;
}

/** What Postern uses of a `FastifyReply`. Its status and payload are typed by each route, and a refusal is neither. */
export interface Reply {
  raw: { setHeader(name: string, value: string): unknown; hasHeader(name: string): boolean };
  code(status: never): unknown;
  header(name: string, value: string): unknown;
  send(...payload: never): unknown;
}

/**
 * Hooks take a callback, which a refusal never calls. After an async hook Fastify goes on to the handler unless the
 * reply has been written, and it has not been if the client hangs up while an `onSend` hook is at work.
 */
export type Hook<From = Incoming> = (request: From, reply: Reply, done: (error?: Error) => void) => void;

/** A hook for `onRequest`, `preValidation` or `preHandler`. */
export interface Guard<Who extends Principal, From = Incoming> extends Hook<From> {
  /** Whom this guard admitted. It throws for a request that has not passed it. */
  auth(request: From): Auth<Who>;
}

/** Each sends a page request to sign in, answers a script 401 or 403, and checks CSRF on unsafe methods. */
export interface Guards {
  /** An account, or a participant of any space. Where anyone may register, that is anyone. */
  signedIn(): Guard<AccountPrincipal | ParticipantPrincipal>;
  account(): Guard<AccountPrincipal>;
  admin(): Guard<AccountPrincipal>;
  /** An account or an API key with exactly this permission. `admin` implies no other. */
  permission(name: string): Guard<AccountPrincipal | ServicePrincipal>;
  participant(): Guard<ParticipantPrincipal>;
  participantOf<From extends Incoming>(space: SpaceOf<From>): Guard<ParticipantPrincipal, From>;
}

/** What Postern uses of a `FastifyInstance`. */
export interface Scope {
  addHook(name: 'onRequest', hook: Hook): unknown;
}

export type Plugin = (app: Scope) => Promise<void>;

/** A plugin's scope inherits from the scope that registered it. */
function rootOf(scope: Scope): Scope {
  const parent = Object.getPrototypeOf(scope);
  return typeof parent?.addHook === 'function' ? rootOf(parent) : scope;
}

const checkDone = checker('guard', {
  done: z.custom(
    (value) => typeof value === 'function',
    "Fastify's callback (give the guard to Fastify as a hook)",
  ),
});

/** Node's HTTP/2 request has the same interface, as far as it is used here. */
const rawOf = ({ raw }: Incoming) => raw as IncomingMessage;

async function send(response: Response, request: Incoming, reply: Reply): Promise<void> {
  const body = response.body ? Buffer.from(await response.arrayBuffer()) : undefined;
  // Fastify appends each Set-Cookie to those that the host has set.
  for (const [name, value] of response.headers) reply.header(name, value);
  reply.code(response.status as never);
  reply.send(...([body] as never));
  // Whatever is left of a refused body is discarded, so that the connection does not stall.
  request.raw.resume();
}

/** Answers with the Response that `decide` gives. Without one, the request goes on. */
function hook<From extends Incoming>(
  decide: (request: From, reply: Reply) => Promise<Response | undefined>,
): Hook<From> {
  return (request, reply, done) => {
    checkDone(done);
    decide(request, reply).then(
      (response) => (response ? send(response, request, reply).catch(done) : done()),
      (error) => done(error ?? new Error('A guard failed')),
    );
  };
}

/** Serves Postern's pages at the path of its `url`, ahead of every body parser: `app.register(mount(postern))`. */
export function mount(postern: Postern): Plugin {
  checkInstance('mount', postern);
  const serve = hook(async (request) => {
    const raw = rawOf(request);
    if (!postern.handles(urlOf(raw).pathname)) return undefined;
    return postern.fetch(translate(raw).request, { clientAddress: peerAddressOf(raw.socket) });
  });
  // Only a hook of the app itself, and not of a plugin's own scope, sees paths that have no route.
  const plugin: Plugin = async (app) => void rootOf(app).addHook('onRequest', serve);
  return Object.assign(plugin, {
    [Symbol.for('skip-override')]: true,
    [Symbol.for('fastify.display-name')]: 'postern',
  });
}

export function guards(postern: Postern): Guards {
  checkInstance('guards', postern);

  function guard<Who extends Principal, From extends Incoming>(ruleFor: RuleFor<From>): Guard<Who, From> {
    const admitted = new WeakMap<From, Auth<Who>>();

    const check = hook<From>(async (incoming, reply) => {
      const { request, restoreBody } = translate(rawOf(incoming), incoming.body);
      const result = await postern.guard(request, await ruleFor(incoming));
      if (!('principal' in result)) return result;
      restoreBody();
      reply.header('Cache-Control', 'no-store');
      admitted.set(incoming, result as Auth<Who>);
      return undefined;
    });

    function auth(request: From): Auth<Who> {
      const found = admitted.get(request);
      if (found === undefined) throw new Error('This request has not passed this guard');
      return found;
    }

    return Object.assign(check, { auth });
  }

  return namedGuards<Guards, Incoming>(guard);
}

/** Gives your own pages the security headers that they do not set: `app.addHook('onRequest', securityHeaders(postern))`. */
export function securityHeaders<From extends Incoming = Incoming>(
  postern: Postern,
  options?: HeaderOptionsFor<From>,
): Hook<From> {
  const headersOf = headersFor(postern, options);
  return (request, { raw }, done) => {
    // On the raw response, they give way to `reply.header`, and reach a hijacked reply too.
    for (const [name, value] of headersOf(request)) if (!raw.hasHeader(name)) raw.setHeader(name, value);
    done();
  };
}
