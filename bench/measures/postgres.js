import { runSql, startPostgres, startRedis } from '../rig/back-ends.js';
import { measureOf, SOMEONE } from '../rig/load.js';
import { plan } from '../rig/plan.js';
import { startPostern } from '../rig/postern.js';
import { serveScript } from '../rig/processes.js';
import { number, printTable, RATE_HEADINGS, rateCells, times } from '../rig/report.js';
import { interleave, rateRatio } from '../rig/rounds.js';
import { seedBetterAuth } from '../rig/seed-better-auth.js';
import { seedPostern } from '../rig/seed-postern.js';

/** Session checks on PostgreSQL against Better Auth, and with sessions in Redis. */
export default async function measure() {
  const { accounts } = plan;
  const postgres = await startPostgres(['peer', 'postern', 'with_redis']);
  const redis = await startRedis();
  const [peerUrl, ownUrl, withRedisUrl] = postgres.urls;
  const peerChecks = await seedBetterAuth(peerUrl, accounts);
  const own = await seedPostern({ accounts, databaseUrl: ownUrl });
  const withRedis = await seedPostern({ accounts, databaseUrl: withRedisUrl, redisUrl: redis.url });
  for (const url of postgres.urls) await runSql(url, 'vacuum analyze');
  await runSql(peerUrl, 'checkpoint');

  const contenders = [
    ['Better Auth', await serveScript('better-auth.js', { DATABASE: peerUrl }), peerChecks],
    ['Postern', await startPostern(own.settings), own.sessionChecks],
    ['Postern, sessions in Redis', await startPostern(withRedis.settings), withRedis.sessionChecks],
  ];
  const measures = {};
  for (const [name, server, requests] of contenders)
    measures[name] = await measureOf({ server, requests, wanted: SOMEONE });
  const rounds = await interleave(measures);
  for (const server of [...contenders.map(([, server]) => server), redis, postgres]) await server.stop();

  printTable(
    `Session checks on PostgreSQL, with ${number(accounts)} sessions`,
    ['Server', ...RATE_HEADINGS, 'Against Better Auth'],
    Object.entries(rounds).map(([name, results]) => [
      name,
      ...rateCells(results),
      times(rateRatio(results, rounds['Better Auth'])),
    ]),
  );
}
