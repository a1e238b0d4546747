import { setFlagsFromString } from 'node:v8';

/** A flag of V8, and the one that undoes it. */
const HELD_BACK: [string, string][] = [
  // V8 doubles its young generation whenever much of it survives, as loaded code does.
  ['--semi-space-growth-factor=1', '--semi-space-growth-factor=2'],
];
// The optimising compiler's threads allocate 6 MiB for code that runs only once. Later versions cannot undo this flag.
if (process.version.startsWith('v20.')) HELD_BACK.push(['--no-opt', '--opt']);

/**
 * An idle process keeps the memory that V8 took while it started, so V8 is held back while `start` runs. Call this only
 * in a process that is Postern's own.
 */
export async function withSmallHeap<Result>(start: () => Promise<Result>): Promise<Result> {
  for (const [flag] of HELD_BACK) setFlagsFromString(flag);
  try {
    return await start();
  } finally {
    for (const [, undo] of HELD_BACK) setFlagsFromString(undo);
  }
}
