import type { ProxiedApp } from '../../auth/apps/app.js';
import { DAY_MS } from '../../base/clock.js';
import type { Config } from '../../base/config/schema.js';
import { oncePerFrozen } from '../../base/frozen.js';
import { isToken } from '../../base/secrets.js';
import { candidates, cookieLine, cookieName, cookiePairs } from '../http/cookies.js';

/** The paths that Postern answers on every app's host, through the proxy's check. They never reach the app. */
export const RESERVED = '/.postern/';

/** Long enough for a sign-in page that is left open. The nonce opens nothing by itself. */
const NONCE_MS = DAY_MS;

/** The names hold the app's id, since two apps may differ only by port. */
const namesFor = oncePerFrozen((app: ProxiedApp, prefix: string) => {
  const isHttps = app.url.startsWith('https:');
  const nameOf = (use: string): string => cookieName(`${prefix}_${use}_${app.id.slice(0, 8)}`, isHttps);
  return { isHttps, session: nameOf('app'), nonce: nameOf('nonce') };
});

/** Postern's two cookies on an app's host. */
export function appCookies({ cookiePrefix, sessions }: Config, app: ProxiedApp, header: string | null) {
  const { isHttps, session, nonce } = namesFor(app, cookiePrefix);
  const valuesOf = (wanted: string): string[] => {
    const values: string[] = [];
    for (const [name, value] of cookiePairs(header)) if (name === wanted) values.push(value);
    return values;
  };
  return {
    sessions: (): string[] => candidates(valuesOf(session)),
    nonces: (): string[] => candidates(valuesOf(nonce).filter(isToken)),
    setSession: (value: string): string => cookieLine(session, value, sessions.absoluteMs, isHttps),
    /** For a hand-off by POST, the nonce has to come with a form from Postern's site. */
    setNonce: (value: string, isForPost: boolean): string =>
      cookieLine(nonce, value, NONCE_MS, isHttps || isForPost, isForPost ? 'None' : 'Lax'),
  };
}

export type AppCookies = ReturnType<typeof appCookies>;
