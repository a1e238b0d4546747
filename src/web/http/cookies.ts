import { SECOND_MS } from '../../base/clock.js';
import type { Config } from '../../base/config/schema.js';
import { isToken } from '../../base/secrets.js';
import type { Urls } from '../../base/urls.js';

const SUFFIXES = { account: 'session', participant: 'participant', pending: 'pending', browser: 'browser' };

/** `browser` grants nothing: it binds forms before sign-in, and tells a known browser from a stranger. */
export type CookieName = keyof typeof SUFFIXES;
export type HeldCookies = Partial<Record<CookieName, string>>;

/** Every cookie is host-only, HttpOnly and SameSite=Lax, and its value is one random token. */
export function createCookies({ cookiePrefix }: Config, { isHttps }: Urls) {
  // __Host- stops a neighbouring subdomain from planting a cookie of the same name. It demands Path=/.
  const fullName = (name: CookieName): string =>
    `${isHttps ? '__Host-' : ''}${cookiePrefix}_${SUFFIXES[name]}`;
  const attributes = `Path=/; HttpOnly; SameSite=Lax${isHttps ? '; Secure' : ''}`;
  const byFullName = new Map((Object.keys(SUFFIXES) as CookieName[]).map((name) => [fullName(name), name]));

  return {
    /** Other apps on the host set cookies of any shape, so whatever is not ours and well-formed is passed over. */
    read(header: string | null): HeldCookies {
      const held: HeldCookies = {};
      for (const pair of header?.split(/;[ \t]*/) ?? []) {
        const equals = pair.indexOf('=');
        const name = byFullName.get(pair.slice(0, equals));
        const value = pair.slice(equals + 1);
        if (name !== undefined && isToken(value)) held[name] ??= value;
      }
      return held;
    },
    write: (name: CookieName, value: string, lifetimeMs: number): string =>
      `${fullName(name)}=${value}; Max-Age=${Math.floor(lifetimeMs / SECOND_MS)}; ${attributes}`,
  };
}

export type Cookies = ReturnType<typeof createCookies>;
