import { startBetterAuth } from '../rig/better-auth.js';
import { startCeiling } from '../rig/ceiling.js';
import { measureOf, underLoad } from '../rig/load.js';
import { plan } from '../rig/plan.js';
import { checksOf, startPostern } from '../rig/postern.js';
import { number, percent, printTable, RATE_HEADINGS, rateCells, times } from '../rig/report.js';
import { interleave, rateRatio } from '../rig/rounds.js';
import { seededCopy } from '../rig/seed-postern.js';

/** Each kind of check on SQLite, against its own ceiling and Better Auth. */
export default async function measure() {
  const seeded = await seededCopy();
  const peer = await startBetterAuth();
  const postern = await startPostern(seeded.settings);
  const servers = [peer.server, postern];
  const checks = checksOf(postern, seeded);
  const measures = { peer: await measureOf(peer) };
  for (const [name, load] of Object.entries(checks)) {
    measures[name] = await measureOf(load);
    const server = await startCeiling(postern, load.requests[1]);
    servers.push(server);
    measures[`Ceiling, ${name}`] = () => underLoad({ ...load, server });
  }
  const rounds = await interleave(measures);
  for (const server of servers) await server.stop();

  const row = (title, results, ceiling) => [
    title,
    ...rateCells(results),
    ceiling ? percent(rateRatio(results, ceiling)) : '',
    times(rateRatio(results, rounds.peer)),
  ];
  printTable(
    `Session checks on SQLite, with ${number(plan.accounts)} sessions`,
    ['Server', ...RATE_HEADINGS, 'Share of its ceiling', 'Against Better Auth'],
    [
      ...Object.keys(checks).flatMap((name) => [
        row(`Postern, ${name}`, rounds[name], rounds[`Ceiling, ${name}`]),
        row(`Ceiling, ${name}`, rounds[`Ceiling, ${name}`]),
      ]),
      row('Better Auth', rounds.peer),
    ],
  );
}
