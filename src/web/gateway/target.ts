import type { ProxyName } from '../../auth/apps/proxy-config.js';
import { remembering } from '../../base/remembering.js';
import type { HeaderReader } from '../http/request.js';

/** The request that a proxy is asking about. */
export interface Target {
  origin: string;
  /** The path and query, exactly as the client sent them. */
  uri: string;
  method: string;
}

const ADDRESS = /^((?:https?|wss?):\/\/(?:[\w.-]+|\[[\da-f:.]+\])(?::\d{1,5})?)(\/.*)$/i;

const originOf = remembering((base: string) => URL.parse(base.replace(/^ws/i, 'http'))?.origin);

/** Splits an address without normalising its path. A WebSocket's is taken as the page address that it matches. */
export function splitAddress(address: string): Omit<Target, 'method'> | undefined {
  const [, base = '', uri] = ADDRESS.exec(address) ?? [];
  const origin = originOf(base);
  return uri === undefined || origin === undefined ? undefined : { origin, uri };
}

/** The origin in a check's `?origin=`. What is no origin is returned as it is, and so matches none. */
export const pinnedOriginIn = remembering((search: string): string | undefined => {
  const pinned = new URLSearchParams(search).get('origin');
  return pinned ? (splitAddress(`${pinned}/`)?.origin ?? pinned) : undefined;
});

function forwarded(headers: HeaderReader): [address: string, method: string | null] {
  const scheme = headers.get('x-forwarded-proto') ?? '';
  const host = headers.get('x-forwarded-host') ?? '';
  const uri = headers.get('x-forwarded-uri') ?? '';
  // Otherwise a host could end in a path, or a path begin with more of the host.
  const isWellFormed = !host.includes('/') && uri.startsWith('/') && /^\w+$/.test(scheme);
  return [isWellFormed ? `${scheme}://${host}${uri}` : '', headers.get('x-forwarded-method')];
}

// Every proxy passes on the headers that it does not set, so a client can send the other convention's.
// Each endpoint therefore reads its own proxy's headers, and never falls back on the others.
const CONVENTIONS: Record<ProxyName, typeof forwarded> = {
  nginx: (headers) => [headers.get('x-original-url') ?? '', headers.get('x-original-method')],
  caddy: forwarded,
  traefik: forwarded,
};

export function targetOf(proxy: ProxyName, headers: HeaderReader): Target | undefined {
  const [address, method] = CONVENTIONS[proxy](headers);
  const split = splitAddress(address);
  return split && { origin: split.origin, uri: split.uri, method: method ?? 'GET' };
}

/** Only a page being opened can follow a redirect to sign in. Anything else would choke on the sign-in page. */
export function isNavigation({ method }: Target, headers: HeaderReader): boolean {
  // A service worker passes a navigation on with no destination, but keeps its mode.
  const isForPage =
    headers.get('sec-fetch-mode') === 'navigate' ||
    (headers.get('sec-fetch-dest') ?? 'document') === 'document';
  return (
    (method === 'GET' || method === 'HEAD') &&
    (headers.get('accept') ?? '').includes('text/html') &&
    isForPage &&
    // Android's embedded browser sends this header with every page, holding the name of its app.
    headers.get('x-requested-with')?.toLowerCase() !== 'xmlhttprequest'
  );
}

export function isPreflight({ method }: Target, headers: HeaderReader): boolean {
  return method === 'OPTIONS' && headers.has('origin') && headers.has('access-control-request-method');
}
