import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, test } from 'vitest';
import { serve } from '../support/processes.js';

test('a client that hangs up at once is still counted against a limit', async () => {
  const server = await serve({ env: { POSTERN_LIMITS_REGISTRATIONS_PER_CLIENT_MAX: '2' } });
  await server.command(['space', 'add', 'party', '--name', 'Party', '--open']);
  const browser = server.visitor();
  const { hidden } = await browser.get('/spaces/party/register');
  const cookie = [...browser.cookies].map((pair) => pair.join('=')).join('; ');

  for (let n = 0; n < 20; n += 1) {
    const body = String(new URLSearchParams({ ...hidden, name: 'Guest', email: `guest${n}@example.com` }));
    const head = `POST /spaces/party/register HTTP/1.1\r\nHost: localhost\r\nCookie: ${cookie}\r\nContent-Type: application/x-www-form-urlencoded\r\nContent-Length: ${body.length}`;
    const socket = connect(server.port, '127.0.0.1');
    await once(socket, 'connect');
    socket.write(`${head}\r\n\r\n${body}`, () => socket.resetAndDestroy());
    await once(socket, 'close');
  }
  await server.waitFor(/"status":429/);
  // Two under its own address, for requests read before it went, and two under the one that stands in.
  const { stdout } = await server.command(['participant', 'list', 'party', '--json']);
  expect(JSON.parse(stdout).length).toBeLessThanOrEqual(4);
});
