import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { getRequestListener } from '@hono/node-server';
import express from 'express';
import { Hono } from 'hono';
import { onTestFinished } from 'vitest';
import * as forFastify from '../../src/fastify.js';
import * as forHono from '../../src/hono.js';
import * as forNode from '../../src/node.js';
import { programs } from '../support/programs.js';
import { embed } from './embed.js';

// One host app, written for each framework. GET and POST /app/NAME are behind the guard NAME and answer
// with what they were handed. `before` is what the host does to a body ahead of the mount and the guards:
// nothing, "parse" it, or read it "raw". Hono can also keep its "bytes", as a check of a signature would.

export const digest = (bytes) => createHash('sha256').update(bytes).digest('hex');

const guardsByName = (guard, spaceInQuery) => ({
  signedIn: [guard.signedIn()],
  account: [guard.account()],
  admin: [guard.admin()],
  permission: [guard.permission('reports')],
  participant: [guard.participant()],
  party: [guard.participantOf('party')],
  chosen: [guard.participantOf(spaceInQuery)],
  twice: [guard.signedIn(), guard.account()],
});

/** A form's fields, with a digest for each file. */
async function describeForm(form) {
  const entries = [...form].map(async ([name, value]) => [
    name,
    typeof value === 'string' ? value : digest(Buffer.from(await value.arrayBuffer())),
  ]);
  return Object.fromEntries(await Promise.all(entries));
}

async function describeBytes(bytes, type = '') {
  if (type.includes('json')) return JSON.parse(bytes);
  return describeForm(await new Response(bytes, { headers: { 'content-type': type } }).formData());
}

function honoHost(postern, before) {
  const app = new Hono();
  const parse = async (c) =>
    c.req.header('content-type')?.includes('json') ? c.req.json() : describeForm(await c.req.formData());
  app.post('*', async (c, next) => {
    if (before === 'parse') await parse(c);
    if (before === 'bytes') await c.req.arrayBuffer();
    if (before === 'raw') await c.req.raw.arrayBuffer();
    await next();
  });
  app.use(forHono.mount(postern));
  const table = guardsByName(forHono.guards(postern), (c) => c.req.query('space'));
  for (const [name, chain] of Object.entries(table)) {
    app.all(`/app/${name}`, ...chain, async (c) =>
      c.json({ ...c.var.auth, body: c.req.method === 'POST' ? await parse(c) : undefined }),
    );
  }
  app.notFound((c) => c.text('The host has no such page', 404));
  return getRequestListener(app.fetch);
}

function expressHost(postern, before) {
  const app = express();
  const limit = '20mb';
  const parsers = [
    express.json({ limit }),
    express.urlencoded({ limit }),
    express.raw({ limit, type: 'multipart/*' }),
  ];
  if (before === 'parse') app.use(parsers);
  if (before === 'raw') app.use((req, _res, next) => req.resume().on('end', next));
  // Express strips the path that it mounts under from req.url.
  app.use(new URL(postern.url('login')).pathname.replace(/\/login$/, '') || '/', forNode.mount(postern));
  const router = express.Router();
  const table = guardsByName(forNode.guards(postern), (req) => req.query.space);
  for (const [name, chain] of Object.entries(table)) {
    router.all(`/${name}`, ...chain, parsers, async (req, res) => {
      const body = Buffer.isBuffer(req.body)
        ? await describeBytes(req.body, req.get('content-type'))
        : req.body;
      res.json({ ...chain.at(-1).auth(req), body });
    });
  }
  app.use('/app', router);
  app.use((_req, res) => res.status(404).send('The host has no such page'));
  return app;
}

function plainHost(postern, before) {
  const pages = forNode.mount(postern);
  const urlOf = (req) => new URL(req.url, 'http://localhost');
  const table = guardsByName(forNode.guards(postern), (req) => urlOf(req).searchParams.get('space'));
  const parse = async (req) => describeBytes(await buffer(req), req.headers['content-type']);
  return async (req, res) => {
    const isPost = req.method === 'POST';
    if (isPost && before === 'parse') req.body = await parse(req);
    if (isPost && before === 'raw') await buffer(req);
    if (await pages(req, res)) return;
    const chain = table[urlOf(req).pathname.replace('/app/', '')];
    if (!chain) return void res.writeHead(404).end('The host has no such page');
    let auth;
    for (const guard of chain) {
      auth = await guard(req, res);
      if (!auth) return;
    }
    res.end(JSON.stringify({ ...auth, body: isPost ? (req.body ?? (await parse(req))) : undefined }));
  };
}

export const lacksFastify = !programs.frameworks.path;
export const loadFastify = (name = 'fastify') =>
  createRequire(join(programs.frameworks.path, 'app.js'))(name);

async function fastifyHost(postern, before) {
  const bodyLimit = 20_000_000;
  const app = loadFastify()({ bodyLimit });
  app.register(loadFastify('@fastify/formbody'));
  app.addContentTypeParser('multipart/form-data', { parseAs: 'buffer' }, async (_request, bytes) => bytes);
  if (before === 'raw') app.addHook('onRequest', async ({ raw }) => void (await buffer(raw)));
  app.register(forFastify.mount(postern));
  const table = guardsByName(forFastify.guards(postern), (request) => request.query.space);
  for (const [name, chain] of Object.entries(table)) {
    app.all(`/app/${name}`, { [before === 'parse' ? 'preHandler' : 'onRequest']: chain }, async (request) => {
      const { body, headers } = request;
      const described = Buffer.isBuffer(body) ? await describeBytes(body, headers['content-type']) : body;
      return { ...chain.at(-1).auth(request), body: described };
    });
  }
  app.setNotFoundHandler((_request, reply) => reply.code(404).send('The host has no such page'));
  await app.ready();
  return app.routing;
}

export const HOSTS = { Hono: honoHost, Express: expressHost, 'node:http': plainHost, Fastify: fastifyHost };

/** The host app on a real socket, with Postern mounted under `prefix`. */
export async function startHost(framework, { prefix = '/auth', before, ...options } = {}) {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const origin = `http://127.0.0.1:${server.address().port}`;
  const embedded = await embed({ url: origin + prefix, ...options }, fetch);
  server.on('request', await HOSTS[framework](embedded.postern, before));
  return { ...embedded, origin };
}
