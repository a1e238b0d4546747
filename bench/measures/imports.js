import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EXPORTS } from '../rig/exports.js';
import { personAt, range } from '../rig/people.js';
import { environmentOf, MAIN } from '../rig/postern.js';
import { CORES, newFolder, run } from '../rig/processes.js';
import { number, printTable, times } from '../rig/report.js';
import { millisecondsOf } from '../rig/rounds.js';
import { seedPostern } from '../rig/seed-postern.js';

const PROBE = join(import.meta.dirname, '../servers/usage-probe.js');
/** A tenth more than the default of limits.importRows. */
const TOO_MANY = 220_000;

/** Runs `postern import` on an empty database. Its outcome is the report, or the error if it was refused. */
async function importOf(contents) {
  const [{ settings }, folder] = [await seedPostern({ accounts: 0 }), newFolder()];
  const files = contents.map((content, index) => {
    writeFileSync(join(folder, `file-${index}`), content);
    return join(folder, `file-${index}`);
  });
  const env = { ...environmentOf(settings), USAGE_FILE: join(folder, 'usage') };
  const command = [process.execPath, '--import', PROBE, MAIN, 'import', ...files, '--json'];
  let outcome;
  const ms = await millisecondsOf(async () => {
    outcome = await run(CORES.server, command, { env }).then(JSON.parse, (error) => error);
  });
  const usage = JSON.parse(readFileSync(env.USAGE_FILE, 'utf8'));
  for (const path of [folder, settings.dataDir]) rmSync(path, { recursive: true });
  const bytes = contents.reduce((sum, content) => sum + Buffer.byteLength(content), 0);
  return { outcome, seconds: ms / 1000, fileMib: bytes / 2 ** 20, ...usage };
}

/** The time and memory that each source takes beside plain CSV, and how soon too long a file is refused. */
export default async function measure({ rows, sources, refusals }) {
  const unknown = sources?.find((name) => !(name in EXPORTS));
  if (unknown) throw new Error(`--source takes one of: ${Object.keys(EXPORTS).join(', ')}.`);
  const people = range(Math.max(rows, refusals ? TOO_MANY : 0)).map(personAt);
  const table = [];
  let csv;
  for (const name of new Set(['CSV', ...(sources ?? Object.keys(EXPORTS))])) {
    const taken = await importOf(EXPORTS[name](people.slice(0, rows)));
    if (taken.outcome.accounts?.added !== rows)
      throw new Error(`${name} was not imported`, { cause: taken.outcome });
    const refused = refusals && (await importOf(EXPORTS[name](people.slice(0, TOO_MANY))));
    if (refused && !/limits\.import/.test(refused.outcome.message))
      throw new Error(`${name} was not refused for its size`, { cause: refused.outcome });
    csv ??= taken;
    table.push([
      name,
      number(taken.fileMib),
      number(taken.seconds, 1),
      times(taken.seconds / csv.seconds),
      number(taken.cpuSeconds, 1),
      number(taken.mib),
      times(taken.mib / csv.mib),
      refused ? number(refused.seconds, 1) : '',
    ]);
  }
  printTable(
    `Importing ${number(rows)} people, on SQLite`,
    [
      'Source',
      'Files, MiB',
      'Time, s',
      'Against CSV',
      'CPU, s',
      'Memory, MiB',
      'Against CSV',
      `Refusing ${number(TOO_MANY)}, s`,
    ],
    table,
  );
}
