import { setFlagsFromString } from 'node:v8';

/**
 * V8 doubles its young generation whenever much of it survives, as loaded code does, and an idle process keeps that
 * memory. It also keeps what the optimising compiler's threads allocated, for code that runs only once. So both are
 * held back while `start` runs. Call this only in a process that is Postern's own.
 */
export async function withSmallHeap<Result>(start: () => Promise<Result>): Promise<Result> {
  setFlagsFromString('--semi-space-growth-factor=1');
  setFlagsFromString('--no-opt');
  try {
    return await start();
  } finally {
    setFlagsFromString('--semi-space-growth-factor=2');
    setFlagsFromString('--opt');
  }
}
