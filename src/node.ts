import type { IncomingMessage, ServerResponse } from 'node:http';
import type {
  AccountPrincipal,
  Auth,
  ParticipantPrincipal,
  Principal,
  ServicePrincipal,
} from './auth/core/people/principal.js';
import { checkInstance } from './library/arguments.js';
import { send, translate, urlOf } from './library/node-messages.js';
import { peerAddressOf } from './library/peer.js';
import { namedGuards, type RuleFor, type SpaceOf } from './library/rules.js';
import { type HeaderOptionsFor, headersFor } from './library/security-headers.js';
import type { Postern } from './library/types.js';

/** Express middleware. With plain node:http, leave out `next`: it resolves to null if it has answered. */
export interface Guard<Who extends Principal, Incoming = IncomingMessage> {
  (req: Incoming, res: ServerResponse, next?: () => void): Promise<Auth<Who> | null>;
  /** Whom this guard admitted. It throws for a request that has not passed it. */
  auth(req: Incoming): Auth<Who>;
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
  participantOf<Incoming extends IncomingMessage>(
    space: SpaceOf<Incoming>,
  ): Guard<ParticipantPrincipal, Incoming>;
}

/**
 * Serves Postern's pages at the path of its `url`, and passes everything else on: `app.use(mount(postern))`.
 * With plain node:http, leave out `next`: it resolves to whether it has answered.
 */
export function mount(
  postern: Postern,
): (req: IncomingMessage, res: ServerResponse, next?: () => void) => Promise<boolean> {
  checkInstance('mount', postern);
  return async (req, res, next) => {
    if (!postern.handles(urlOf(req).pathname)) {
      next?.();
      return false;
    }
    await send(
      await postern.fetch(translate(req).request, { clientAddress: peerAddressOf(req.socket) }),
      req,
      res,
    );
    return true;
  };
}

export function guards(postern: Postern): Guards {
  checkInstance('guards', postern);
  function guard<Who extends Principal, Incoming extends IncomingMessage>(
    ruleFor: RuleFor<Incoming>,
  ): Guard<Who, Incoming> {
    const admitted = new WeakMap<Incoming, Auth<Who>>();

    async function check(req: Incoming, res: ServerResponse, next?: () => void): Promise<Auth<Who> | null> {
      const { request, restoreBody } = translate(req);
      const result = await postern.guard(request, await ruleFor(req));
      if (!('principal' in result)) {
        await send(result, req, res);
        return null;
      }
      restoreBody();
      res.setHeader('Cache-Control', 'no-store');
      admitted.set(req, result as Auth<Who>);
      next?.();
      return auth(req);
    }

    function auth(req: Incoming): Auth<Who> {
      const found = admitted.get(req);
      if (found === undefined) throw new Error('This request has not passed this guard');
      return found;
    }

    return Object.assign(check, { auth });
  }

  return namedGuards<Guards, IncomingMessage>(guard);
}

/**
 * Gives your own pages the security headers that they do not set themselves: `app.use(securityHeaders(postern))`.
 * With plain node:http, leave out `next`.
 */
export function securityHeaders<Incoming extends IncomingMessage>(
  postern: Postern,
  options?: HeaderOptionsFor<Incoming>,
): (req: Incoming, res: ServerResponse, next?: () => void) => void {
  const headersOf = headersFor(postern, options);
  return (req, res, next) => {
    for (const [name, value] of headersOf(req)) if (!res.hasHeader(name)) res.setHeader(name, value);
    next?.();
  };
}
