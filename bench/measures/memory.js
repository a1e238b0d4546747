import { setTimeout as sleep } from 'node:timers/promises';
import { startBetterAuth } from '../rig/better-auth.js';
import { confirm, underLoad } from '../rig/load.js';
import { plan } from '../rig/plan.js';
import { checksOf, startPostern } from '../rig/postern.js';
import { number, printTable, times } from '../rig/report.js';
import { seededCopy } from '../rig/seed-postern.js';

/** By then Node has given back what it needed only to start. */
const IDLE_SECONDS = 40;
/** In rounds, for each server. */
const LOAD_LENGTH = 6;

/** Read as the load ends, before the server has had time to give memory back. */
async function residentAfter(loads) {
  for (const load of loads) await confirm(load);
  for (const load of loads) await underLoad(load, (plan.seconds * LOAD_LENGTH) / loads.length);
  return loads[0].server.residentMib();
}

/** Resident memory against Better Auth's, idle and after every kind of check. */
export default async function measure() {
  const seeded = await seededCopy();
  const peer = await startBetterAuth();
  const postern = await startPostern(seeded.settings);
  await sleep(IDLE_SECONDS * 1000);
  const idle = [postern.residentMib(), peer.server.residentMib()];
  const loaded = [await residentAfter(Object.values(checksOf(postern, seeded))), await residentAfter([peer])];
  const heapMib = await postern.heapMib();
  for (const server of [peer.server, postern]) await server.stop();

  const row = (name, [ours, other]) => [name, number(ours, 1), number(other, 1), times(ours / other)];
  printTable(
    'Memory, in MiB',
    ['Measure', 'Postern', 'Better Auth', 'Ratio'],
    [
      row(`Resident, idle, ${IDLE_SECONDS} seconds after the start`, idle),
      row('Resident, after the load', loaded),
      ['Live heap, after the load', number(heapMib, 1), '', ''],
    ],
  );
}
