import { randomInt } from 'node:crypto';
import { SECOND_MS } from '../base/clock.js';
import type { Config } from '../base/config/schema.js';
import { type Job, startJob } from '../base/job.js';
import type { Logger } from '../base/logger.js';

type Work = Record<
  'requests' | 'events' | 'settings' | 'mail' | 'logouts' | 'cleanup' | 'secret' | 'location' | 'methods',
  (stopping: AbortSignal) => Promise<unknown>
>;

/** How soon retries, and work queued by another process, are noticed. An idle look only reads. */
const POLL_MS = SECOND_MS;

/** The work that no request waits for. */
export function createBackground({ config, log }: { config: Config; log: Logger }) {
  let jobs: Record<keyof Work, Job> | undefined;

  return {
    start(work: Work): void {
      const job = (name: keyof Work, everyMs: number): Job =>
        startJob({ name, everyMs, log, run: work[name] });
      jobs = {
        requests: job('requests', POLL_MS),
        events: job('events', POLL_MS),
        settings: job('settings', POLL_MS),
        mail: job('mail', POLL_MS),
        secret: job('secret', POLL_MS),
        location: job('location', 10 * POLL_MS),
        logouts: job('logouts', POLL_MS),
        methods: job('methods', POLL_MS),
        cleanup: job('cleanup', config.cleanup.intervalMs),
      };
    },
    // At a random moment, so that the asker cannot time the lookup with a second request.
    wakeRequests: (): void => jobs?.requests.wake(randomInt(10, 100)),
    wakeEvents: (): void => jobs?.events.wake(0),
    wakeMail: (delayMs = 0): void => jobs?.mail.wake(delayMs),
    async stop(): Promise<void> {
      await Promise.all(Object.values(jobs ?? {}).map((job) => job.stop()));
    },
  };
}
