import { once } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { Agent, request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { plan } from './plan.js';
import { CORES, newFolder, run } from './processes.js';

/** What a check of a seeded person's session answers. */
export const SOMEONE = { status: 200, text: '@example.com' };

// It drops an idle connection before any of the servers does.
const agent = new Agent({ keepAlive: true, timeout: 2000 });

const headersOf = ({ headers, body }) => ({
  host: 'auth.example.com',
  ...headers,
  ...(body && { 'content-length': body.length }),
});

function onTheWire({ method = 'GET', path, ...rest }) {
  const lines = Object.entries(headersOf(rest)).map(([name, value]) => `${name}: ${value}\r\n`);
  return `${method} ${path} HTTP/1.1\r\n${lines.join('')}\r\n${rest.body ?? ''}`;
}

export async function send(url, { method, path, ...rest }) {
  const sent = request(url + path, { method, headers: headersOf(rest), agent });
  const [answer] = await once(sent.end(rest.body), 'response');
  const { statusCode: status, headers, rawHeaders } = answer;
  return { status, headers, rawHeaders, body: await text(answer) };
}

/** Sends a request, and fails unless its answer has this status. */
export async function demand(status, url, sent) {
  const answer = await send(url, sent);
  if (answer.status !== status)
    throw new Error(
      `${sent.path} answered ${answer.status}, and not ${status}: ${answer.body.slice(0, 300)}`,
    );
  return answer;
}

/** Sends each request once, and fails unless its answer names the one whom it is `about`. */
export async function confirm({ server, requests, wanted: { status, header } }) {
  for (const sent of requests) {
    const answer = await demand(status, server.url, sent);
    const said = header ? answer.headers[header.toLowerCase()] : answer.body;
    if (!said?.includes(sent.about)) throw new Error(`${sent.path} answered "${said}", not ${sent.about}`);
  }
}

/** One round under wrk. One wrong answer fails the run. */
export async function underLoad(
  { server, requests, wanted, connections = 32, timeout = '2s', cores = CORES.load },
  seconds = plan.seconds,
) {
  const file = join(newFolder(), 'requests');
  writeFileSync(file, requests.map(onTheWire).join('\0'));
  const script = join(import.meta.dirname, 'load.lua');
  const flags = ['-t', 1, '-c', connections, '-d', `${seconds}s`, '--timeout', timeout, '-s', script];
  const check = [wanted.status, wanted.text, wanted.header ?? []].flat();
  const cpuBeforeUs = server.cpuUs();
  const output = await run(cores, ['wrk', ...flags, server.url, '--', file, ...check]);
  const cpuUs = server.cpuUs() - cpuBeforeUs;
  rmSync(file);
  const { answers, failed, late, us, p99Us } = JSON.parse(output.trim().split('\n').at(-1));
  if (answers === 0) throw new Error(`${requests[0].path} was never answered`);
  if (failed > 0) throw new Error(`${failed} of ${answers} answers to ${requests[0].path} were wrong`);
  if (late > 0) throw new Error(`${late} of ${answers} answers to ${requests[0].path} took over ${timeout}`);
  return { answers, perSecond: answers / (us / 1e6), cpuUs: cpuUs / answers, p99Ms: p99Us / 1000 };
}

/** A measure for `interleave`, of a load that has been confirmed. */
export async function measureOf(load) {
  await confirm(load);
  return () => underLoad(load);
}
