import type { Asked } from '../inline-guard.js';
import { arrivalOf } from './arrivals.js';

/** A route handler's request as it arrived. Next.js takes `basePath` off its URL, and invents an X-Forwarded-For. */
export function asSent(request: Request, body: ReadableStream<Uint8Array> | null): Request {
  const { method } = request;
  const headers = new Headers(request.headers);
  const arrival = arrivalOf(headers);
  if (arrival?.hadForwardedFor === false) headers.delete('x-forwarded-for');
  return new Request(arrival ? `http://localhost${arrival.path}` : request.url, {
    method,
    headers,
    body: method === 'GET' || method === 'HEAD' ? null : body,
    duplex: 'half',
  });
}

/** A browser sends Origin with every POST, and never with a navigation by GET. */
const SIGNS_OF_A_POST = ['origin', 'content-type', 'next-action'];

/** The request behind a server component or a server action. */
export function askedOf(headers: Headers): Asked {
  const arrival = arrivalOf(headers);
  return {
    method: arrival?.method ?? (SIGNS_OF_A_POST.some((name) => headers.has(name)) ? 'POST' : 'GET'),
    // The router adds this parameter when it fetches a page.
    path: arrival?.path.replace(/[?&]_rsc(?:=[^&]*)?$/, '') ?? '/',
    headers,
    isPage: true,
  };
}
