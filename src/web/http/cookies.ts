import { SECOND_MS } from '../../base/clock.js';
import type { Config } from '../../base/config/schema.js';
import { isToken } from '../../base/secrets.js';
import type { Urls } from '../../base/urls.js';

const SUFFIXES = {
  account: 'session',
  participant: 'participant',
  pending: 'pending',
  browser: 'browser',
  language: 'language',
  uiLocales: 'ui_locales',
};
const LANGUAGE_TAG = /^[a-z\d-]{2,35}$/i;

/** `browser` grants nothing: it binds forms before sign-in, and tells a known browser from a stranger. */
export type CookieName = keyof typeof SUFFIXES;
/** The values sent under each name, in order. A name has several if cookies differ by domain or path. */
export type HeldCookies = Partial<Record<CookieName, string[]>>;

/** Each value of a session cookie costs a read. */
const MAX_VALUES = 8;

/** __Host- stops a neighbouring subdomain from planting a cookie of the same name. It demands Path=/. */
export function cookieName(name: string, isHttps: boolean): string {
  return isHttps ? `__Host-${name}` : name;
}

/** Every cookie is host-only, HttpOnly and, but for the nonce of a hand-off by POST, SameSite=Lax. */
export function cookieLine(
  name: string,
  value: string,
  lifetimeMs: number,
  isSecure: boolean,
  sameSite: 'Lax' | 'None' = 'Lax',
): string {
  return `${name}=${value}; Max-Age=${Math.floor(lifetimeMs / SECOND_MS)}; Path=/; HttpOnly; SameSite=${sameSite}${isSecure ? '; Secure' : ''}`;
}

/** Hono's parser and the `cookie` package keep only the first value of a name, which may be a planted one. */
export function cookiePairs(header: string | null): [name: string, value: string][] {
  const pairs = header === null ? [] : header.includes(';') ? header.split(/;[ \t]*/) : [header];
  return pairs.map((pair) => {
    const equals = pair.indexOf('=');
    return [pair.slice(0, Math.max(equals, 0)), pair.slice(equals + 1)];
  });
}

/** The values of one name that are worth trying. Of too many, those in the middle go, so that a pile on one side hides nothing. */
export function candidates(values: string[]): string[] {
  if (values.length < 2) return values;
  const distinct = [...new Set(values)];
  return distinct.toSpliced(MAX_VALUES / 2, Math.max(distinct.length - MAX_VALUES, 0));
}

/** The cookies of Postern's own host. The value of each is one random token, or a language's tag. */
export function createCookies({ cookiePrefix }: Config, { isHttps }: Urls) {
  const fullName = (name: CookieName): string => cookieName(`${cookiePrefix}_${SUFFIXES[name]}`, isHttps);
  const byFullName = new Map((Object.keys(SUFFIXES) as CookieName[]).map((name) => [fullName(name), name]));

  return {
    /** Other apps on the host set cookies of any shape, so whatever is not ours and well-formed is passed over. */
    read(header: string | null): HeldCookies {
      const held: HeldCookies = {};
      let hasSeveral = false;
      for (const [sent, value] of cookiePairs(header)) {
        const name = byFullName.get(sent);
        if (name === undefined) continue;
        if (!(name === 'language' || name === 'uiLocales' ? LANGUAGE_TAG.test(value) : isToken(value)))
          continue;
        const earlier = held[name];
        if (earlier) earlier.push(value);
        else held[name] = [value];
        hasSeveral ||= earlier !== undefined;
      }
      if (hasSeveral) for (const name of byFullName.values()) held[name] &&= candidates(held[name]);
      return held;
    },
    write: (name: CookieName, value: string, lifetimeMs: number): string =>
      cookieLine(fullName(name), value, lifetimeMs, isHttps),
  };
}

export type Cookies = ReturnType<typeof createCookies>;
