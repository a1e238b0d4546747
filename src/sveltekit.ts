import { z } from 'zod';
import type {
  AccessRule,
  AccountPrincipal,
  Auth,
  ParticipantPrincipal,
  Principal,
  ServicePrincipal,
} from './auth/core/people/principal.js';
import { isBuilding } from './base/config/building.js';
import { callback, checker, fields, listOf } from './library/arguments.js';
import { uncached, withDefaults } from './library/fetch-messages.js';
import { hydratedHeadersFor, INLINE } from './library/hydrated-headers.js';
import { admitInline, inlineRules } from './library/inline-guard.js';
import { rules } from './library/rules.js';
import type { HeaderOptionsFor } from './library/security-headers.js';
import { openerOf, type PosternSource, posternSource } from './library/source.js';
import { askedOf, clientAddressOf, type KitEvent } from './library/sveltekit/events.js';
import { isForeignForm, isForeignScript } from './library/sveltekit/origin-check.js';

declare global {
  namespace App {
    interface Locals {
      /** Who is asking, or null. After a guard, it is whom that guard admitted. */
      auth: Auth | null;
    }
  }
}

/**
 * Await one in each server `load`, action, endpoint and remote function: a layout's `load` guards none of them. It
 * redirects a stranger to sign in, ends with `error()` for a script or someone else, and checks the origin of a change.
 */
export interface Guards {
  /** An account, or a participant of any space. Where anyone may register, that is anyone. */
  signedIn(event: KitEvent): Promise<Auth<AccountPrincipal | ParticipantPrincipal>>;
  account(event: KitEvent): Promise<Auth<AccountPrincipal>>;
  admin(event: KitEvent): Promise<Auth<AccountPrincipal>>;
  /** An account or an API key with exactly this permission. `admin` implies no other. */
  permission(event: KitEvent, name: string): Promise<Auth<AccountPrincipal | ServicePrincipal>>;
  participant(event: KitEvent): Promise<Auth<ParticipantPrincipal>>;
  participantOf(event: KitEvent, space: string): Promise<Auth<ParticipantPrincipal>>;
}

/** From the app's own `@sveltejs/kit`. A built app has a copy of its own, and recognises only what that copy throws. */
export interface Kit {
  error(status: number, body: { message: string }): never;
  redirect(status: 303, location: string): never;
}

export interface MountOptions {
  /** Other origins whose forms may post to your app, as in SvelteKit's `csrf.trustedOrigins`. Guards still refuse them. */
  trustedOrigins?: string[];
}

export type Handle = <Event extends KitEvent>(input: {
  event: Event;
  resolve(event: Event): Response | Promise<Response>;
}) => Promise<Response>;

function setAuth({ locals }: KitEvent, auth: Auth | null): void {
  Object.assign(locals, { auth });
}

/** An empty entry would trust a request with no origin, and "null" any sandboxed page. */
const origin = z
  .string('a string')
  .regex(/^[a-z][a-z\d+.-]*:\/\/[^\s/*?#]+$/, 'an origin such as "https://pay.example"');
const kitEvent = z.custom(
  (value) => 'request' in Object(value) && 'locals' in Object(value),
  "SvelteKit's whole event",
);

const checkMount = checker('mount', {
  postern: posternSource,
  options: fields<MountOptions>({ trustedOrigins: listOf(origin).optional() }),
});
const checkGuards = checker('guards', {
  postern: posternSource,
  kit: z.looseObject({ error: callback, redirect: callback }, '{ error, redirect } from @sveltejs/kit'),
});

/** Serves Postern's pages at the path of its `url`, and sets `locals.auth` elsewhere: `export const handle = mount(postern)`. */
export function mount(source: PosternSource, options: MountOptions = {}): Handle {
  checkMount(source, options);
  const { trustedOrigins = [] } = options;
  const open = openerOf(source);
  return async ({ event, resolve }) => {
    setAuth(event, null);
    if (isBuilding()) return resolve(event);

    const { request } = event;
    const postern = await open();
    // Not `event.url`, which the caller of a remote function chooses.
    if (postern.handles(new URL(request.url).pathname)) {
      return postern.fetch(request, { clientAddress: clientAddressOf(event) });
    }
    if (isForeignForm(request, trustedOrigins)) {
      return new Response(`Cross-site ${request.method} form submissions are forbidden`, { status: 403 });
    }

    let auth: Auth | null;
    try {
      auth = await postern.authenticate(request);
    } catch (error) {
      if ((error as { code?: string }).code !== 'storage_unavailable') throw error;
      return new Response((error as Error).message, { status: 503 });
    }
    const isByCookie = Boolean(auth?.csrfToken);
    if (!(isByCookie && isForeignScript(request, trustedOrigins))) setAuth(event, auth);
    const response = await resolve(event);
    return auth ? uncached(response) : response;
  };
}

/** `guards(postern, { error, redirect })`, with those two from `@sveltejs/kit`. */
export function guards(source: PosternSource, kit: Kit): Guards {
  checkGuards(source, kit);
  const open = openerOf(source);

  function guard<Who extends Principal, Given extends string[]>(
    name: keyof Guards,
    ruleFor: (...given: Given) => AccessRule,
  ) {
    const checkEvent = checker(`guards.${name}`, { event: kitEvent });
    return async (event: KitEvent, ...given: Given): Promise<Auth<Who>> => {
      checkEvent(event);
      const rule = ruleFor(...given);
      const result = await admitInline(await open(), askedOf(event), rule);
      if ('principal' in result) {
        setAuth(event, result);
        return result as Auth<Who>;
      }
      const { status, signInUrl, ...body } = result;
      throw signInUrl === null ? kit.error(status, body) : kit.redirect(303, signInUrl);
    };
  }

  return {
    signedIn: guard('signedIn', rules.signedIn),
    account: guard('account', rules.account),
    admin: guard('admin', rules.admin),
    permission: guard('permission', inlineRules.permission),
    participant: guard('participant', rules.participant),
    participantOf: guard('participantOf', inlineRules.participantOf),
  };
}

/** Gives your own pages the security headers that they lack: `sequence(mount(postern), securityHeaders(postern))`. */
export function securityHeaders(source: PosternSource, options?: HeaderOptionsFor<KitEvent>): Handle {
  const headersOf = hydratedHeadersFor(source, options, INLINE);
  const open = openerOf(source);
  return async ({ event, resolve }) => {
    if (isBuilding()) return resolve(event);
    const headers = headersOf(await open(), event);
    return withDefaults(await resolve(event), headers);
  };
}
