import type { IncomingMessage, ServerResponse } from 'node:http';
import { PosternError } from '../base/errors.js';
import { encodeParsed } from './parsed-body.js';

/** What Express and its body parsers add to a request. */
type Incoming = IncomingMessage & { originalUrl?: string; body?: unknown };

export interface Translated {
  request: Request;
  /** Puts back what was read of the body, so that the host's own parser finds it whole. */
  restoreBody(): void;
}

/** The path and query that a request asks for. */
export function pathOf({ originalUrl, url }: Incoming): string {
  const target = (originalUrl ?? url ?? '/').replace(/^https?:\/\/[^/?]*/i, '');
  return target.startsWith('/') ? target : `/${target}`;
}

/** Only the path and query count: every address that Postern hands out is built from its public URL. */
export function urlOf(incoming: Incoming): URL {
  return new URL(`http://localhost${pathOf(incoming)}`);
}

/** Whether the whole body is here. HTTP/2 sets `complete` only once it is read, and Fastify's `inject` never does. */
function hasArrived(incoming: Incoming & { _readableState?: { ended: boolean } }): boolean {
  return incoming._readableState?.ended ?? incoming.complete;
}

function nextReadable(incoming: Incoming): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      incoming.off('readable', done).off('close', done);
      resolve();
    };
    incoming.on('readable', done).on('close', done);
  });
}

/** Whether the host has taken the body. What an earlier guard has read and put back is still there. */
function isConsumed(incoming: Incoming): boolean {
  const { readableFlowing, readableDidRead, readableLength } = incoming;
  return readableFlowing === true || (readableDidRead && hasArrived(incoming) && readableLength === 0);
}

/**
 * Streams the body on demand. Reading the last chunk of a Node stream ends it for good, so that chunk is
 * read and put back in one step; `taken` is the rest, for putting back later.
 */
function streamBody(incoming: Incoming, taken: Buffer[]): ReadableStream<Uint8Array> {
  async function pull(controller: ReadableStreamDefaultController): Promise<void> {
    if (taken.length === 0 && isConsumed(incoming)) throw new PosternError('body_consumed');
    while (!hasArrived(incoming) && incoming.readableLength === 0) {
      if (incoming.destroyed) throw new Error('The connection was closed');
      await nextReadable(incoming);
    }
    if (incoming.readableLength > 0) {
      const chunk: Buffer = incoming.read();
      controller.enqueue(chunk);
      if (hasArrived(incoming)) incoming.unshift(chunk);
      else taken.push(chunk);
    }
    if (hasArrived(incoming)) controller.close();
  }
  return new ReadableStream({ pull }, { highWaterMark: 0 });
}

/** `hostsBody` is what the host's parser made of the body, if one has run. */
export function translate(incoming: Incoming, hostsBody = incoming.body): Translated {
  const headers = new Headers();
  for (const [name, value = ''] of Object.entries(incoming.headers)) {
    if (!name.startsWith(':')) headers.set(name, String(value));
  }
  // Fetch has no TRACE or CONNECT. Postern has neither, so any method that it lacks stands in.
  const method = /^(?:TRACE|CONNECT)$/.test(incoming.method ?? '') ? 'UNSUPPORTED' : incoming.method;
  const taken: Buffer[] = [];

  function body(): RequestInit['body'] {
    if (method === 'GET' || method === 'HEAD') return undefined;
    const parsed = isConsumed(incoming) ? hostsBody : undefined;
    if (parsed === undefined || parsed === null) return streamBody(incoming, taken);
    return encodeParsed(parsed, headers);
  }

  const content = body();
  return {
    request: new Request(urlOf(incoming), { method, headers, body: content, duplex: 'half' }),
    restoreBody: () => void (taken.length > 0 && incoming.unshift(Buffer.concat(taken))),
  };
}

export async function send(response: Response, incoming: Incoming, outgoing: ServerResponse): Promise<void> {
  const body = Buffer.from(await response.arrayBuffer());
  for (const [name, value] of response.headers) {
    if (name === 'set-cookie') outgoing.appendHeader(name, value);
    else outgoing.setHeader(name, value);
  }
  outgoing.statusCode = response.status;
  outgoing.end(body);
  // Whatever is left of a refused body is discarded, so that the connection does not stall.
  incoming.resume();
}
