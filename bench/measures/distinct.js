import { startBetterAuth } from '../rig/better-auth.js';
import { confirm, measureOf, SOMEONE, underLoad } from '../rig/load.js';
import { range, scatteredOver } from '../rig/people.js';
import { plan } from '../rig/plan.js';
import { startPostern } from '../rig/postern.js';
import { number, printTable, RATE_HEADINGS, rateCells, times } from '../rig/report.js';
import { interleave, rateRatio } from '../rig/rounds.js';
import { seedPostern } from '../rig/seed-postern.js';

const SESSIONS_EACH = 10;
/** More than a round can use. */
const PREPARED_PER_SECOND = 50_000;

/** The worst case for a cache: no session is checked twice, so each is read and has its activity written. */
export default async function measure() {
  const sessions = plan.accounts * SESSIONS_EACH;
  const { settings, sessionCheckAt } = await seedPostern({ accounts: plan.accounts, sessions });
  const peer = await startBetterAuth();
  const server = await startPostern(settings);
  const loadFrom = (first, count) => ({
    server,
    requests: range(count).map((offset) => sessionCheckAt(scatteredOver(sessions, first + offset))),
    wanted: SOMEONE,
  });
  let used = 100;
  await confirm(loadFrom(0, used));
  const rounds = await interleave({
    peer: await measureOf(peer),
    async own() {
      const load = loadFrom(used, Math.min(PREPARED_PER_SECOND * plan.seconds, sessions - used));
      const result = await underLoad(load);
      if (result.answers > load.requests.length)
        throw new Error(
          'Some sessions were checked twice. Raise --accounts, or lower --rounds or --seconds.',
        );
      used += result.answers + 100;
      return result;
    },
  });
  const memory = [server.residentMib(), await server.heapMib()];
  for (const one of [peer.server, server]) await one.stop();

  printTable(
    `Every check a different session, of ${number(sessions)}, on SQLite`,
    [
      'Sessions checked',
      ...RATE_HEADINGS,
      'Against Better Auth',
      'Resident after, MiB',
      'Live heap after, MiB',
    ],
    [
      [
        number(used),
        ...rateCells(rounds.own),
        times(rateRatio(rounds.own, rounds.peer)),
        ...memory.map((mib) => number(mib, 1)),
      ],
    ],
  );
}
