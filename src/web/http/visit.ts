import type { Browser, PersonRef, Requester } from '../../auth/core/people/people.js';
import {
  type Auth,
  type Authenticated,
  PRINCIPAL_KINDS,
  type Principal,
  type PrincipalOf,
} from '../../auth/core/people/principal.js';
import { chooseSession } from '../../auth/core/sessions/several.js';
import { DAY_MS } from '../../base/clock.js';
import type { ErrorCode } from '../../base/errors.js';
import type { Address } from '../../base/network.js';
import { randomToken } from '../../base/secrets.js';
import type { Wording } from '../../base/wording.js';
import type { Site } from '../site.js';
import { bearerOf } from './bearer.js';
import type { CookieName, Cookies, HeldCookies } from './cookies.js';
import { withCsrfToken, withoutCsrfToken } from './csrf-tokens.js';
import { Fields } from './form.js';
import type { SentRequest } from './request.js';
import type { Requesters } from './requesters.js';

/** The longest that browsers keep a cookie. */
const BROWSER_COOKIE_MS = 400 * DAY_MS;
/** A Request's URL has been normalised already, so it only needs splitting. */
const PATH_AND_QUERY = /^(?:https?:\/\/[^/]*)?([^?#]*)([^#]*)/;
const NO_FIELDS = new Fields();

type SessionOf<Kind extends PersonRef['kind']> = Authenticated<PrincipalOf<Kind>>;

/** HTTP statuses by error code. */
export type Statuses = Partial<Record<ErrorCode, number>>;

/** A site, with what it takes to read a request and to answer it. */
export interface HttpSite extends Site {
  requesters: Requesters;
  cookies: Cookies;
  /** For the refusals that sign-in methods add. */
  methodStatuses: Statuses;
}

/** One request, and the cookies that its answer will set. */
export class Visit {
  site: HttpSite;
  readonly request: SentRequest;
  readonly pathname: string;
  /** With its question mark, or empty. */
  readonly search: string;
  /** Undefined until one is set. */
  newCookies: Map<CookieName, string> | undefined;
  /** Undefined on a host app's route, and where there is none. */
  route: { path: string; parameters?: readonly string[] } | undefined;
  /** The placeholders of the route's path. */
  params: Record<string, string> = {};
  /** Empty until the body of an unsafe request has been read. */
  form = NO_FIELDS;
  readonly #peerAddress: string | undefined;
  #cookies: HeldCookies | undefined;
  #url: URL | undefined;
  #query: Fields | undefined;
  #requester: Requester | undefined;
  #language: Requester['language'];
  #newBrowserToken: string | undefined;

  constructor(site: HttpSite, request: SentRequest, peerAddress?: string) {
    this.site = site;
    this.request = request;
    const [, pathname = '', search = ''] = PATH_AND_QUERY.exec(request.url) ?? [];
    this.pathname = pathname;
    this.search = search;
    this.#peerAddress = peerAddress;
  }

  /** What the browser sent. */
  get cookies(): HeldCookies {
    this.#cookies ??= this.site.cookies.read(this.request.headers.get('cookie'));
    return this.#cookies;
  }

  /** On the public origin, whatever host the request named. A session check does without it. */
  get url(): URL {
    this.#url ??= new URL(this.site.urls.origin + this.pathname + this.search);
    return this.#url;
  }

  get query(): Fields {
    this.#query ??= this.search === '' ? NO_FIELDS : new Fields(new URLSearchParams(this.search));
    return this.#query;
  }

  get isSafe(): boolean {
    const { method } = this.request;
    return method === 'GET' || method === 'HEAD' || method === 'OPTIONS';
  }

  get requester(): Requester {
    this.#requester ??= this.site.requesters.identify(this.request.headers, this.#peerAddress);
    return this.#language ? { ...this.#requester, language: this.#language } : this.#requester;
  }

  /** Answers in this wording from now on. `language` is what the visitor asked for, if anything. */
  speak(wording: Wording, language: Requester['language']): void {
    if (wording !== this.site.wording) this.site = { ...this.site, wording };
    this.#language = language;
  }

  /** The visitor's IP address, only if trusted proxies vouch for it. */
  get reportedAddress(): Address | null {
    return this.site.requesters.reportedAddress(this.request.headers, this.#peerAddress);
  }

  /**
   * Asking for it sets the cookie, or renews it. An existing value is kept, for the sake of other tabs. Of several,
   * the last has the shortest path and so reaches every page. It may not be ours, so it is not written over ours.
   */
  get browserToken(): string {
    const held = this.cookies.browser ?? [];
    this.#newBrowserToken ??= held.at(-1) ?? randomToken();
    if (held.length < 2) this.setCookie('browser', this.#newBrowserToken, BROWSER_COOKIE_MS);
    return this.#newBrowserToken;
  }

  get browser(): Browser {
    const otherTokens = this.cookies.browser?.slice(0, -1);
    return { requester: this.requester, token: this.browserToken, otherTokens, sessionTokens: this.cookies };
  }

  param(name: string): string {
    return this.params[name] ?? '';
  }

  /** A token of another kind in this kind's cookie is no session. */
  #authenticate<Kind extends PersonRef['kind']>(kind: Kind, value: string): Promise<SessionOf<Kind> | null> {
    const found = this.site.services.authenticate({ type: 'sessionCookie', kind, value });
    return found as Promise<SessionOf<Kind> | null>;
  }

  /** What every cookie of this kind opens. Only signing out acts on more than one. */
  async liveSessions<Kind extends PersonRef['kind']>(kind: Kind): Promise<SessionOf<Kind>[]> {
    const found = await Promise.all(
      (this.cookies[kind] ?? []).map((token) => this.#authenticate(kind, token)),
    );
    return found.filter((one) => one !== null);
  }

  /** The live session of this kind, if the browser holds one. */
  session<Kind extends PersonRef['kind']>(kind: Kind): Promise<SessionOf<Kind> | null> {
    const tokens = this.cookies[kind];
    if (tokens?.[0] === undefined) return Promise.resolve(null);
    return tokens.length === 1
      ? this.#authenticate(kind, tokens[0])
      : this.liveSessions(kind).then(chooseSession);
  }

  /** The browser's session of each kind, the account's first. */
  async sessions(): Promise<Authenticated[]> {
    return [await this.session('account'), await this.session('participant')].filter((one) => one !== null);
  }

  async firstSession(kinds: readonly Principal['kind'][]): Promise<Authenticated | null> {
    for (const kind of kinds) {
      const signedIn = kind !== 'service' && (await this.session(kind));
      if (signedIn) return signedIn;
    }
    return null;
  }

  /** Whoever the request is from: by its key or signed token if it has one, and otherwise by its cookies. */
  async identify(kinds: readonly Principal['kind'][]): Promise<Auth | null> {
    const bearer = bearerOf(this.request.headers);
    if (bearer) {
      const caller = await this.site.services.authenticate(bearer);
      return caller && kinds.includes(caller.principal.kind) ? withoutCsrfToken(caller) : null;
    }
    const signedIn = await this.firstSession(kinds);
    return signedIn && withCsrfToken(this.site.keys, signedIn);
  }

  /** A browser may hold both kinds of session. The account's comes first unless ?kind= asks for the other. */
  get wantedKinds(): readonly Principal['kind'][] {
    const wanted = this.query.text('kind');
    return wanted === '' ? PRINCIPAL_KINDS : PRINCIPAL_KINDS.filter((kind) => kind === wanted);
  }

  setCookie(name: CookieName, value: string, lifetimeMs: number): void {
    this.newCookies ??= new Map();
    this.newCookies.set(name, this.site.cookies.write(name, value, lifetimeMs));
  }

  clearCookie(name: CookieName): void {
    if (this.cookies[name] !== undefined) this.setCookie(name, '', 0);
  }
}
