import { errorFields } from './log.js';
import type { Logger } from './logger.js';

export interface Job {
  /** Runs the job after `delayMs`, or right after the run that is under way. */
  wake(delayMs: number): void;
  /** Resolves when the run that is under way has ended. */
  stop(): Promise<void>;
}

interface JobOptions {
  name: string;
  everyMs: number;
  log: Logger;
  run(stopping: AbortSignal): Promise<unknown>;
}

/** Runs background work now and then every so often, never twice at once. A failure is logged, not thrown. */
export function startJob({ name, everyMs, log, run }: JobOptions): Job {
  const stopping = new AbortController();
  let running = Promise.resolve();
  let isQueued = false;
  let lastFailure: unknown;

  async function runOnce(): Promise<void> {
    isQueued = false;
    if (stopping.signal.aborted) return;
    try {
      await run(stopping.signal);
      lastFailure = undefined;
    } catch (error) {
      const fields = errorFields(error);
      // An outage is one line in the log, not one for every attempt.
      if (fields.error !== lastFailure) log.error({ job: name, ...fields }, 'A background job failed');
      lastFailure = fields.error;
    }
  }

  function enqueue(): void {
    if (isQueued) return;
    isQueued = true;
    running = running.then(runOnce);
  }

  const interval = setInterval(enqueue, everyMs).unref();
  enqueue();

  return {
    wake: (delayMs) => void setTimeout(enqueue, delayMs).unref(),
    stop: () => {
      clearInterval(interval);
      stopping.abort();
      return running;
    },
  };
}

/** Makes calls of `work` take turns. One that fails does not stop the next. */
export function inTurns<Given extends unknown[], Result>(
  work: (...given: Given) => Promise<Result>,
): (...given: Given) => Promise<Result> {
  let last: Promise<unknown> = Promise.resolve();
  return (...given) => {
    const result = last.then(() => work(...given));
    last = result.catch(() => {});
    return result;
  };
}
