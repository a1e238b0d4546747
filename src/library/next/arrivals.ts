import { createHmac } from 'node:crypto';
import { subscribe } from 'node:diagnostics_channel';
import type { IncomingMessage } from 'node:http';
import { equalSecrets, randomToken } from '../../base/secrets.js';
import { pathOf } from '../node-messages.js';
import { peerAddressOf } from '../peer.js';

// Next.js shows an app no socket, and shows a page neither its method nor its URL. It puts the peer's address in
// X-Forwarded-For, but only if the visitor sent none, so that header proves nothing. Node.js announces each request
// before Next.js gets it, and what is known at that moment is written into a header of our own.

const HEADER = 'x-postern-arrival';
const KEY = Symbol.for('postern.next.key');

/** Next.js puts a copy of this module in several bundles, which have to agree. */
const shared = globalThis as { [KEY]?: string };

export interface Arrival {
  peerAddress: string;
  method: string;
  /** With its query, and before any rewrite. */
  path: string;
  hadForwardedFor: boolean;
}

/** Not the key itself, since a rewrite or the host's own code may pass a request's headers on. */
const sealOf = (key: string, json: string): string => createHmac('sha256', key).update(json).digest('hex');
const SEAL_LENGTH = 64;

function unseal(value: unknown): Arrival | undefined {
  const key = shared[KEY];
  if (key === undefined || typeof value !== 'string') return undefined;
  const [seal, json] = [value.slice(0, SEAL_LENGTH), value.slice(SEAL_LENGTH)];
  return equalSecrets(seal, sealOf(key, json)) ? JSON.parse(json) : undefined;
}

/** When an action redirects, Next.js fetches the target from itself with the visitor's headers. It is no proxy of theirs. */
function senderOf({ socket, headers }: IncomingMessage): Pick<Arrival, 'peerAddress' | 'hadForwardedFor'> {
  const original = socket.remoteAddress === socket.localAddress ? unseal(headers[HEADER]) : undefined;
  return original ?? { peerAddress: peerAddressOf(socket), hadForwardedFor: 'x-forwarded-for' in headers };
}

export function watchArrivals(): void {
  if (shared[KEY] !== undefined) return;
  const key = randomToken();
  shared[KEY] = key;
  subscribe('http.server.request.start', (message) => {
    const { request } = message as { request: IncomingMessage };
    const arrival: Arrival = { ...senderOf(request), method: request.method ?? 'GET', path: pathOf(request) };
    const json = JSON.stringify(arrival);
    request.headers[HEADER] = sealOf(key, json) + json;
  });
}

/**
 * A visitor's own header of that name is overwritten. Where it is not, because the request came before the watch
 * began or not through node:http, it lacks the seal and is ignored.
 */
export function arrivalOf(headers: Headers): Arrival | undefined {
  return unseal(headers.get(HEADER));
}
