import { secure } from './http/headers.js';
import { type Answer, Reply } from './http/responses.js';
import type { Visit } from './http/visit.js';
import { LeavingPage } from './ui/leaving.js';
import { render } from './ui/view.js';

/** By default nginx answers 502 to more than 4 KB. The rest is for the status line and the server's own headers. */
const MAX_HEADER_BYTES = 4096 - 256;

function sizeOf(headers: Headers): number {
  return [...headers].reduce((size, [name, value]) => size + `${name}: ${value}\r\n`.length, 0);
}

/** Secures an answer. A redirect that is too long for a proxy's buffer becomes a page that moves on by itself. */
export function finish(visit: Visit, answer: Answer): Answer {
  const response = secure(visit, answer);
  if (response instanceof Reply) return response;
  if (response.status !== 303 || sizeOf(response.headers) <= MAX_HEADER_BYTES) return response;
  const { config, urls } = visit.site;
  const url = response.headers.get('location') ?? '';
  const { origin, host, protocol } = new URL(url);
  const name = origin === urls.origin ? config.brand.name : host || protocol;
  return secure(visit, render(visit, <LeavingPage url={url} name={name} />, {}));
}
