import { builtFile } from '../../../base/built-file.js';
import { HOUR_MS } from '../../../base/clock.js';
import { createThread } from '../../../base/thread.js';
import type { CryptQuestion, CryptSetting } from './crypt-worker.js';

/** The work grows with the square of a password's length, and crypt(3) on Linux takes no longer ones. */
const MAX_PASSWORD_BYTES = 512;

const WORKER = builtFile('auth/methods/password/crypt-worker.js');

/** The crypt(3) hashes that exist only as JavaScript. The thread stays long, since starting it shows in the timing. */
export function createCrypt() {
  const { ask, close } = createThread<CryptQuestion, string>(WORKER, 24 * HOUR_MS);
  return {
    /** What follows the last dollar sign of the hash. Empty for a password that is too long to have one. */
    checksum: async (password: string, setting: CryptSetting): Promise<string> =>
      Buffer.byteLength(password) > MAX_PASSWORD_BYTES ? '' : ask({ password, ...setting }),
    close,
  };
}

export type Crypt = ReturnType<typeof createCrypt>;
