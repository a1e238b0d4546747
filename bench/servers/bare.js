// The ceiling: Node's HTTP server, answering a constant.
import { createServer } from 'node:http';

createServer((_request, response) => response.end('{"ok":true}')).listen(
  Number(process.env.PORT),
  '127.0.0.1',
);
