import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { SECOND_MS } from '../base/clock.js';
import type { Config } from '../base/config/schema.js';
import { parseListen } from '../base/config/values.js';
import { cannotStart, rootMessage } from '../base/errors.js';
import type { Logger } from '../base/logger.js';
import { isLoopbackHost } from '../base/network.js';
import { openPostern } from '../library/create.js';
import { peerAddressOf } from '../library/peer.js';
import type { App } from '../web/app.js';
import { renderWithoutAsyncTracking } from '../web/ui/untracked.js';
import { answerCheck, isCheck } from './checks.js';

/** How long requests under way may take to finish when the server stops. */
const GRACE_MS = 8 * SECOND_MS;

const SERVER_OPTIONS = {
  // Twice Node's default, since the cookies of every app on the host arrive here too.
  maxHeaderSize: 32 * 1024,
  headersTimeout: 15 * SECOND_MS,
  requestTimeout: 30 * SECOND_MS,
  connectionsCheckingInterval: 5 * SECOND_MS,
  // Longer than a proxy keeps an idle connection, so that it never reuses one that we are closing.
  keepAliveTimeout: 125 * SECOND_MS,
};

async function listen(server: Server, address: string): Promise<void> {
  try {
    await once(server.listen(parseListen(address) ?? {}), 'listening');
  } catch (error) {
    throw cannotStart(
      `Cannot listen on ${address} (${rootMessage(error)}). Stop what is using it, or set listen (POSTERN_LISTEN) and url (POSTERN_URL) to another port.`,
    );
  }
}

function trackSockets(server: Server): Set<Socket> {
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => {
    sockets.add(socket);
    socket.once('close', () => sockets.delete(socket));
  });
  return sockets;
}

async function drain(server: Server, sockets: Set<Socket>): Promise<void> {
  const closed = once(server.close(), 'close');
  const sweep = setInterval(() => {
    server.closeIdleConnections();
    // Browsers connect ahead of need, and Node does not count a connection that was never used as idle.
    for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
  }, 50);
  const deadline = setTimeout(() => server.closeAllConnections(), GRACE_MS);
  await closed;
  clearInterval(sweep);
  clearTimeout(deadline);
}

function warnIfUrlMissesPort({ url, trustedProxies }: Config, port: number, log: Logger): void {
  const { hostname, port: publicPort } = new URL(url);
  if (isLoopbackHost(hostname) && trustedProxies.length === 0 && Number(publicPort) !== port) {
    log.warn(
      {},
      `Links point to ${url} but the server listens on port ${port}. Unless a proxy joins the two, set POSTERN_URL.`,
    );
  }
}

/** The ready server: the library, and a socket. */
export async function startServer(
  config: Config,
  logger: Logger,
  { isFirst = true } = {},
): Promise<{ stop(): Promise<void> }> {
  renderWithoutAsyncTracking();
  const server = createServer(SERVER_OPTIONS);
  const sockets = trackSockets(server);
  // The port comes first: a second start by mistake must not replace the setup link of the one that runs.
  await listen(server, config.listen);
  const starting = openPostern(config, { log: logger }, { isFirst });
  let started: App | undefined;
  const answerAny = getRequestListener(
    (request, { incoming }) => {
      const peer = peerAddressOf(incoming.socket);
      return started?.fetch(request, peer) ?? starting.then(({ app }) => app.fetch(request, peer));
    },
    { hostname: 'localhost' },
  );
  server.on('request', (incoming, outgoing) =>
    started && isCheck(started, incoming)
      ? answerCheck(started, incoming, outgoing)
      : answerAny(incoming, outgoing),
  );
  const { postern, app } = await starting.catch((error: unknown) => {
    server.close().closeAllConnections();
    throw error;
  });
  started = app;

  if (isFirst) warnIfUrlMissesPort(config, (server.address() as AddressInfo).port, logger);
  return {
    async stop(): Promise<void> {
      await drain(server, sockets);
      await postern.close();
    },
  };
}
