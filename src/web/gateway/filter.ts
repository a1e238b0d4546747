import { FILTER_HEADER, KEY_HEADERS, OWN_KEY, ownCookies } from '../../auth/apps/own-credentials.js';
import type { Config } from '../../base/config/schema.js';
import type { HeaderReader } from '../http/request.js';

export type Filter = (headers: HeaderReader) => Record<string, string> | undefined;

/**
 * nginx and Traefik cannot edit a list of cookies. So they ask for the request's credentials less Postern's
 * own, and give the app those in place of the client's. A header with nothing left is absent.
 */
export function createFilter({ cookiePrefix }: Config): Filter {
  const key = new RegExp(OWN_KEY);
  const cookies = new RegExp(ownCookies(cookiePrefix), 'g');

  return (headers) => {
    if (!headers.has(FILTER_HEADER)) return undefined;
    const kept: Record<string, string> = {};
    for (const name of KEY_HEADERS) {
      const value = headers.get(name);
      if (value && !key.test(value)) kept[name] = value;
    }
    const cookie = headers.get('cookie')?.replace(cookies, '');
    if (cookie) kept.Cookie = cookie;
    return kept;
  };
}
