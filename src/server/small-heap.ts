import { setFlagsFromString } from 'node:v8';

/**
 * V8 doubles its young generation whenever much of it survives, as loaded code does, and an idle process keeps that
 * memory. So it may not grow while `start` runs. Call this only in a process that is Postern's own.
 */
export async function withSmallHeap<Result>(start: () => Promise<Result>): Promise<Result> {
  setFlagsFromString('--semi-space-growth-factor=1');
  try {
    return await start();
  } finally {
    setFlagsFromString('--semi-space-growth-factor=2');
  }
}
