import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { describe, expect, onTestFinished, test } from 'vitest';
import { answerCheck, isCheck } from '../../src/server/checks.js';
import { openRedis } from '../../src/storage/redis.js';
import { lacksRedis } from '../support/databases.js';
import { COMMAND } from '../support/installation.js';
import { installWarm, stillCached } from './warm.js';

const FROM_NODE = ['connection', 'content-length', 'date', 'keep-alive'];
const sorted = (headers) =>
  Object.entries(headers)
    .filter(([name]) => !FROM_NODE.includes(name))
    .map(([name, value]) => [name, String(value).replace(/[\w-]{43,}/g, 'TOKEN')])
    .sort();

test("the server's short way to a check answers exactly as the usual way does", async () => {
  const { site, browser, app, appCookie } = await installWarm('sqlite');
  const { key } = await site.services.apiKeys.add({ name: 'Zoë' }, COMMAND);
  const server = createServer((incoming, outgoing) =>
    isCheck(site.app, incoming) ? answerCheck(site.app, incoming, outgoing) : outgoing.writeHead(418).end(),
  ).listen(0, '127.0.0.1');
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, 'listening');

  async function byShortWay(path, pairs, method = 'GET') {
    const headers = ['host', 'localhost', ...pairs.flat()];
    const sent = request({ host: '127.0.0.1', port: server.address().port, method, path, headers }).end();
    const [answer] = await once(sent, 'response');
    return [answer.statusCode, sorted(answer.headers), Buffer.concat(await answer.toArray()).toString()];
  }

  const session = ['cookie', `postern_session=${browser.cookies.get('postern_session')}`];
  const entered = ['cookie', `__Host-postern_app_${app.id.slice(0, 8)}=${appCookie}`];
  const asked = ['X-Original-URL', `${app.url}/page`];
  const statuses = [];
  for (const [path, ...pairs] of [
    ['/api/session', session],
    ['/api/session', ['cookie', 'other=1'], session],
    ['/api/session?kind=participant', session],
    ['/api/session', ['Authorization', `Bearer ${key}`]],
    ['/api/session', ['Authorization', `Bearer ${key}`], ['Authorization', 'Bearer other']],
    ['/api/session', ['X-API-Key', key], ['X-API-Key', key]],
    ['/verify/nginx', asked, entered],
    ['/verify/nginx', asked, entered, ['cookie', 'own=1'], ['Sec-Postern-Filter', '1'], ['X-API-Key', 'own']],
    ['/verify/nginx', asked, entered, ['cookie', 'own=caf\u00e9'], ['Sec-Postern-Filter', '1']],
    ['/verify/nginx?origin=https://other.example', asked, entered],
    ['/verify/nginx', asked, ['accept', 'text/html']],
    ['/verify/caddy', asked, entered],
  ]) {
    const usual = await site.app.fetch(
      new Request(`http://localhost${path}`, { headers: pairs }),
      '127.0.0.1',
    );
    const expected = [usual.status, sorted(Object.fromEntries(usual.headers)), await usual.text()];
    expect(await byShortWay(path, pairs), `${path} ${pairs}`).toEqual(expected);
    statuses.push(usual.status);
  }
  expect(statuses).toEqual([200, 200, 401, 200, 401, 401, 200, 200, 200, 403, 401, 403]);
  for (const [path, method] of [['/api/session', 'POST'], ['/api/session/'], ['/account']])
    expect((await byShortWay(path, [session], method))[0]).toBe(418);
});

describe.skipIf(lacksRedis())('a cached session in Redis', () => {
  test.for(['token:*', 'id:*', 'person:*', 'by-creation'])(
    'ends when Redis loses its key %s',
    async (pattern) => {
      const { site, checks, held } = await installWarm('redis');
      const { session_home: home } = await site.db.sql
        .selectFrom('installation')
        .selectAll()
        .executeTakeFirst();
      const redis = await openRedis(site.storage.redisUrl, () => {});
      await redis
        .ask(async (client) => client.del(await client.keys(`${home}:${pattern}`)))
        .finally(redis.close);
      expect([await checks.session(), await checks.appCookie()]).toEqual([null, null]);
      expect(await stillCached(checks, held)).toEqual(['key', 'app']);
    },
  );
});
