import type { Socket } from 'node:net';
import type { Asked } from '../inline-guard.js';
import { peerAddressOf } from '../peer.js';

/** What Postern uses of SvelteKit's `RequestEvent`. */
export interface KitEvent {
  request: Request;
  locals: object;
  platform?: unknown;
  isDataRequest: boolean;
  isRemoteRequest?: boolean;
  getClientAddress(): string;
}

/** It throws if SvelteKit's adapter cannot tell. adapter-node gives no address for a peer that has hung up. */
export function clientAddressOf(event: KitEvent): string | undefined {
  const socket = (event.platform as { req?: { socket?: Socket } } | undefined)?.req?.socket;
  try {
    return event.getClientAddress() || (socket && peerAddressOf(socket));
  } catch {
    return socket && peerAddressOf(socket);
  }
}

/** The page that a request is for. `event.url` is not used, since a remote query may not read it. */
function pageOf({ request, isDataRequest, isRemoteRequest }: KitEvent): string {
  const referer = request.headers.get('referer') ?? '';
  if (isRemoteRequest && !URL.canParse(referer)) return '/';
  const { pathname, search } = new URL(isRemoteRequest ? referer : request.url);
  if (!pathname.startsWith('/')) return '/';
  if (!isDataRequest) return pathname + search;
  const query = search.replace(/[?&]x-sveltekit-[a-z-]+=[^&]*/g, '').replace(/^&/, '?');
  return (pathname.replace(/\/__data\.json$/, '') || '/') + query;
}

export function askedOf(event: KitEvent): Asked {
  const { method, headers } = event.request;
  // SvelteKit's own script follows a redirect of a navigation, of an enhanced form and of a remote function.
  const isFromRouter = event.isDataRequest || event.isRemoteRequest || headers.has('x-sveltekit-action');
  const isPage = isFromRouter || (headers.get('accept') ?? '').includes('text/html');
  return { method, path: pageOf(event), headers, isPage };
}
