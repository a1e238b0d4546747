import type { IncomingMessage, ServerResponse } from 'node:http';
import { errorFields } from '../base/log.js';
import { send } from '../library/node-messages.js';
import { peerAddressOf } from '../library/peer.js';
import type { App } from '../web/app.js';
import type { HeaderReader } from '../web/http/request.js';
import { Reply } from '../web/http/responses.js';

// Making a Request and a Response takes longer than a cached session check. So for those routes the server hands the
// app Node's own request, and writes the reply itself. The app treats it like any other request.

class NodeHeaders implements HeaderReader {
  readonly #incoming: IncomingMessage;

  constructor(incoming: IncomingMessage) {
    this.#incoming = incoming;
  }

  get(spelling: string): string | null {
    const name = spelling.toLowerCase();
    const value = this.#incoming.headers[name];
    if (value === undefined) return null;
    // Node keeps only the first Authorization header. Joined, as a Request has them, two are no credential at all.
    return name === 'authorization'
      ? String(this.#incoming.headersDistinct[name]?.join(', '))
      : String(value);
  }

  has(name: string): boolean {
    return this.#incoming.headers[name.toLowerCase()] !== undefined;
  }
}

export function isCheck(app: App, { method, url = '' }: IncomingMessage): boolean {
  const queryAt = url.indexOf('?');
  return method === 'GET' && app.checks.includes(queryAt < 0 ? url : url.slice(0, queryAt));
}

function write({ status, headers, body }: Reply, outgoing: ServerResponse): void {
  // ASCII is the same bytes either way, and Node copies Latin-1 where it would encode UTF-8.
  const isAscii = Number(headers['Content-Length']) === body.length;
  outgoing.writeHead(status, headers);
  if (body !== '') {
    // `end(body)` would add an empty chunk, and two chunks take a slower way to the socket than one.
    outgoing.cork();
    outgoing.write(body, isAscii ? 'latin1' : 'utf8');
    outgoing.uncork();
  }
  outgoing.end();
}

export async function answerCheck(
  app: App,
  incoming: IncomingMessage,
  outgoing: ServerResponse,
): Promise<void> {
  const request = {
    method: 'GET',
    url: incoming.url ?? '',
    headers: new NodeHeaders(incoming),
    body: null,
    bodyUsed: false,
  };
  try {
    const answer = await app.answer(request, peerAddressOf(incoming.socket));
    if (answer instanceof Reply) write(answer, outgoing);
    else await send(answer, incoming, outgoing);
  } catch (error) {
    app.site.log.error(errorFields(error), 'A request failed');
    outgoing.destroy();
  }
}
