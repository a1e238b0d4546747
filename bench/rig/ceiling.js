import { demand } from './load.js';
import { serveScript } from './processes.js';

/** Node's server adds these by itself. */
const AUTOMATIC = /^(?:date|connection|keep-alive|transfer-encoding)$/i;

/** A server that gives every request the answer that `server` gives to this one. */
export async function startCeiling(server, request, cores) {
  const { rawHeaders, body } = await demand(200, server.url, request);
  const headers = rawHeaders.filter((_, at) => !AUTOMATIC.test(rawHeaders[at - (at % 2)]));
  return serveScript('constant.js', { ANSWER: JSON.stringify({ headers, body }) }, cores);
}
