import { randomUUID } from 'node:crypto';
import { subscribe } from 'node:diagnostics_channel';
import type { IncomingMessage } from 'node:http';
import { pathOf } from '../node-messages.js';
import { peerAddressOf } from '../peer.js';

// Next.js shows an app no socket, and shows a page neither its method nor its URL. It puts the peer's address in
// X-Forwarded-For, but only if the visitor sent none, so that header proves nothing. Node.js announces each request
// before Next.js gets it, and what is known at that moment is written into a header of our own.

const HEADER = 'x-postern-arrival';
const SEAL = Symbol.for('postern.next.seal');

/** Next.js puts a copy of this module in several bundles, which have to agree. */
const shared = globalThis as { [SEAL]?: string };

export interface Arrival {
  peerAddress: string;
  method: string;
  /** With its query, and before any rewrite. */
  path: string;
  hadForwardedFor: boolean;
}

export function watchArrivals(): void {
  if (shared[SEAL] !== undefined) return;
  const seal = randomUUID();
  shared[SEAL] = seal;
  subscribe('http.server.request.start', (message) => {
    const { request } = message as { request: IncomingMessage };
    const arrival: Arrival = {
      peerAddress: peerAddressOf(request.socket),
      method: request.method ?? 'GET',
      path: pathOf(request),
      hadForwardedFor: 'x-forwarded-for' in request.headers,
    };
    request.headers[HEADER] = seal + JSON.stringify(arrival);
  });
}

/**
 * A visitor's own header of that name is overwritten. Where it is not, because the request came before the watch
 * began or not through node:http, it lacks the seal and is ignored.
 */
export function arrivalOf(headers: Headers): Arrival | undefined {
  const [seal, value] = [shared[SEAL], headers.get(HEADER)];
  return seal && value?.startsWith(seal) ? JSON.parse(value.slice(seal.length)) : undefined;
}
