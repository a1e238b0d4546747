import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { createWorkQueue } from '../../base/work-queue.js';

export interface Strength {
  /** zxcvbn's score, from 0 to 4. */
  score: number;
  /** zxcvbn's name for the weakness that it found. */
  warning: string | null;
}

const IDLE_MS = 30_000;

// zxcvbn takes half a second to load, as long again for an awkward password, and tens of megabytes.
// So it runs on a thread that exists only while passwords are being chosen.
const WORKER_SOURCE = `
  const { parentPort, workerData: home } = require('node:worker_threads');
  const load = require('node:module').createRequire(home);
  const [common, english] = [load('@zxcvbn-ts/language-common'), load('@zxcvbn-ts/language-en')];
  const zxcvbn = new (load('@zxcvbn-ts/core').ZxcvbnFactory)({
    graphs: common.adjacencyGraphs,
    dictionary: { ...common.dictionary, ...english.dictionary },
    maxLength: 100,
  });
  parentPort.on('message', ({ password, personalWords }) => {
    const { score, feedback } = zxcvbn.check(password, personalWords);
    parentPort.postMessage({ score, warning: feedback.warning });
  });
`;

export function createStrengthMeter() {
  const inTurn = createWorkQueue({ concurrency: 1, queueLength: 64 });
  let worker: Worker | undefined;
  let idleTimer: NodeJS.Timeout | undefined;

  async function close(): Promise<void> {
    clearTimeout(idleTimer);
    const stopped = worker?.terminate();
    worker = undefined;
    await stopped;
  }

  function measure(password: string, personalWords: string[]): Promise<Strength> {
    return inTurn(async () => {
      clearTimeout(idleTimer);
      worker ??= new Worker(WORKER_SOURCE, { eval: true, execArgv: [], workerData: import.meta.url });
      const thread = worker;
      thread.ref();
      thread.postMessage({ password, personalWords });
      try {
        const [strength] = await once(thread, 'message');
        thread.unref();
        idleTimer = setTimeout(close, IDLE_MS).unref();
        return strength;
      } catch (error) {
        await close();
        throw error;
      }
    });
  }

  return { measure, close };
}

export type StrengthMeter = ReturnType<typeof createStrengthMeter>;
