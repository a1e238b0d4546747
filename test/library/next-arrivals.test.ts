// Isolated, since the watch is on every server of the process for good.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { arrivalOf, watchArrivals } from '../../src/library/next/arrivals.js';

const HEADER = 'x-postern-arrival';

/** Returns a function that gives the headers of a request as the app sees them. */
async function watchedServer() {
  watchArrivals();
  const server = createServer((request, response) => response.end(JSON.stringify(request.headers)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return async (path, init) =>
    new Headers(await (await fetch(`http://127.0.0.1:${server.address().port}${path}`, init)).json());
}

test("a visitor who has seen their own request's header cannot make another", async () => {
  const send = await watchedServer();
  const forged = (await send('/')).get(HEADER).replace('127.0.0.1', '203.0.113.9');
  expect(arrivalOf(new Headers({ [HEADER]: forged }))).toBeUndefined();
  for (const value of [forged, '{', '']) {
    expect(arrivalOf(await send('/', { headers: { [HEADER]: value } })).peerAddress).toBe('127.0.0.1');
  }
});

test("Next.js's request to itself keeps the visitor's address, and has its own method and path", async () => {
  const send = await watchedServer();
  const action = await send('/profile', { method: 'POST' });
  const headers = { [HEADER]: action.get(HEADER), 'x-forwarded-for': '127.0.0.1' };
  expect(arrivalOf(await send('/auth/login', { headers }))).toEqual({
    peerAddress: '127.0.0.1',
    hadForwardedFor: false,
    method: 'GET',
    path: '/auth/login',
  });
});
