import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CORES, newFolder, run } from './processes.js';

export const ROUNDS = 5;
export const SECONDS = 4;

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function onTheWire({ method = 'GET', path, headers = {}, body = '' }) {
  const all = { host: 'auth.example.com', ...headers, ...(body && { 'content-length': body.length }) };
  const lines = Object.entries(all).map(([name, value]) => `${name}: ${value}\r\n`);
  return `${method} ${path} HTTP/1.1\r\n${lines.join('')}\r\n${body}`;
}

export async function send(url, { path, ...init }) {
  const response = await fetch(url + path, { ...init, redirect: 'manual' });
  return { status: response.status, headers: response.headers, body: await response.text() };
}

/** Sends each request once, and fails unless its answer names the one whom it is `about`. */
export async function confirm({ url, requests, wanted: { status, header } }) {
  for (const { about, ...request } of requests) {
    const answer = await send(url, request);
    const text = header ? answer.headers.get(header) : answer.body;
    if (answer.status !== status || !text?.includes(about)) {
      throw new Error(`${request.path} answered ${answer.status} "${text}", and not about ${about}`);
    }
  }
}

/** Answers a second under wrk. One wrong answer fails the run. */
export async function rate(
  { url, requests, wanted, connections = 32, timeout = '2s', cores = CORES.load },
  seconds = SECONDS,
) {
  const file = join(newFolder(), 'requests');
  writeFileSync(file, requests.map(onTheWire).join('\0'));
  const script = join(import.meta.dirname, 'load.lua');
  const flags = ['-t', 1, '-c', connections, '-d', `${seconds}s`, '--timeout', timeout, '-s', script];
  const check = [wanted.status, wanted.text, wanted.header ?? []].flat();
  const output = await run(cores, ['wrk', ...flags, url, '--', file, ...check]);
  const { answers, failed, us } = JSON.parse(output.trim().split('\n').at(-1));
  if (answers === 0) throw new Error(`${requests[0].path} was never answered`);
  if (failed > 0) throw new Error(`${failed} of ${answers} answers to ${requests[0].path} were wrong`);
  return answers / (us / 1e6);
}

/** Runs each measure once to warm up, then in interleaved rounds, and returns the median of each. */
export async function interleave(measures, rounds = ROUNDS) {
  const results = Object.fromEntries(Object.keys(measures).map((name) => [name, []]));
  for (let round = 0; round <= rounds; round += 1) {
    for (const [name, measure] of Object.entries(measures)) {
      const result = await measure();
      if (round > 0) results[name].push(result);
    }
  }
  return Object.fromEntries(Object.entries(results).map(([name, values]) => [name, median(values)]));
}

export async function millisecondsOf(work) {
  const startedAt = performance.now();
  await work();
  return performance.now() - startedAt;
}
