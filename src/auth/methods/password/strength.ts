import { builtFile } from '../../../base/built-file.js';
import { createThread } from '../../../base/thread.js';
import type { Strength, StrengthQuestion } from './strength-worker.js';

const WORKER = builtFile('auth/methods/password/strength-worker.js');
const IDLE_MS = 30_000;

/**
 * zxcvbn takes half a second to load, as long again for an awkward password, and tens of megabytes.
 * So it runs on a thread that exists only while passwords are being chosen.
 */
export function createStrengthMeter() {
  const { ask, close } = createThread<StrengthQuestion, Strength>(WORKER, IDLE_MS);
  return {
    measure: (password: string, personalWords: string[]): Promise<Strength> =>
      ask({ password, personalWords }),
    close,
  };
}

export type StrengthMeter = ReturnType<typeof createStrengthMeter>;
