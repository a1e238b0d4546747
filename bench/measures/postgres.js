import { runSql, startPostgres, startRedis } from '../rig/back-ends.js';
import { confirm, interleave, rate } from '../rig/load.js';
import { startPostern } from '../rig/postern.js';
import { serveScript } from '../rig/processes.js';
import { number, printTable, times } from '../rig/report.js';
import { seedBetterAuth } from '../rig/seed-better-auth.js';
import { seedPostern } from '../rig/seed-postern.js';

const ACCOUNTS = 100_000;

/** Session checks on PostgreSQL against Better Auth, and with sessions in Redis. */
export default async function measure() {
  const postgres = await startPostgres(['peer', 'postern', 'with_redis']);
  const redis = await startRedis();
  const [peerUrl, ownUrl, withRedisUrl] = postgres.urls;
  const peerChecks = await seedBetterAuth(peerUrl, ACCOUNTS);
  const own = await seedPostern({ accounts: ACCOUNTS, databaseUrl: ownUrl });
  const withRedis = await seedPostern({ accounts: ACCOUNTS, databaseUrl: withRedisUrl, redisUrl: redis.url });
  for (const url of postgres.urls) await runSql(url, 'vacuum analyze');
  await runSql(peerUrl, 'checkpoint');

  const contenders = [
    ['Better Auth', await serveScript('better-auth.js', { DATABASE: peerUrl }), peerChecks],
    ['Postern', await startPostern(own.settings), own.sessionChecks],
    ['Postern, sessions in Redis', await startPostern(withRedis.settings), withRedis.sessionChecks],
  ];
  const measures = {};
  for (const [name, { url }, requests] of contenders) {
    const load = { url, requests, wanted: { status: 200, text: '@example.com' } };
    await confirm(load);
    measures[name] = () => rate(load);
  }
  const rates = await interleave(measures);
  for (const server of [...contenders.map(([, server]) => server), redis, postgres]) await server.stop();

  printTable(
    'Session checks on PostgreSQL, with 100,000 sessions stored',
    ['Server', 'A second', 'Against Better Auth'],
    Object.entries(rates).map(([name, value]) => [name, number(value), times(value, rates['Better Auth'])]),
  );
}
