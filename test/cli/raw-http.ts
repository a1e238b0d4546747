import { once } from 'node:events';
import { connect } from 'node:net';
import { onTestFinished } from 'vitest';

/** A bare connection to a server on loopback, for what fetch will not send. */
export async function openConnection(port) {
  const socket = connect(port, '127.0.0.1').setEncoding('latin1');
  await once(socket, 'connect');
  onTestFinished(() => void socket.destroy());
  let received = '';
  socket.on('data', (text) => (received += text)).on('error', () => {});
  return {
    socket,
    send: (text) => socket.write(text, 'latin1'),
    /** The status of each answer so far. */
    statuses: () => [...received.matchAll(/HTTP\/1\.1 (\d{3})/g)].map(([, status]) => Number(status)),
  };
}

export const head = (...lines) => `${lines.join('\r\n')}\r\n\r\n`;
