// The ceiling: Node's HTTP server, sending a constant answer to all that arrived in a turn of the event loop.
import { createServer } from 'node:http';

const { headers, body } = JSON.parse(process.env.ANSWER);
const waiting = [];

function answerAll() {
  for (const response of waiting.splice(0)) response.writeHead(200, headers).end(body);
}

createServer({ keepAliveTimeout: 125_000 }, (_request, response) => {
  if (waiting.push(response) === 1) setImmediate(answerAll);
}).listen(Number(process.env.PORT), '127.0.0.1');
