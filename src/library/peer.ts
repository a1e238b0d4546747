import type { Server, Socket } from 'node:net';

/**
 * The address of a connection's other end. Node forgets it when the peer hangs up, and that must not be a
 * way round the limits: all who do so share one address. A proxy on a Unix socket counts as loopback.
 */
export function peerAddressOf(socket: Socket & { server?: Server }): string {
  return socket.remoteAddress ?? (typeof socket.server?.address() === 'string' ? '127.0.0.1' : '0.0.0.0');
}
