import cluster, { type Worker } from 'node:cluster';
import { type Command, InvalidArgumentError } from 'commander';
import type { Config } from '../base/config/schema.js';
import { createLogger } from '../base/log.js';
import type { Logger } from '../base/logger.js';
import { withSmallHeap } from '../server/small-heap.js';
import { reportReady, startWorkers } from '../server/workers.js';
import { configOf } from './instance.js';

const MAX_WORKERS = 64;

function parseWorkers(text: string): number {
  const count = Number(text);
  if (Number.isInteger(count) && count >= 1 && count <= MAX_WORKERS) return count;
  throw new InvalidArgumentError(`Use a whole number from 1 to ${MAX_WORKERS}.`);
}

/** The listeners stay, because npm passes on a Ctrl-C that the terminal has already delivered. */
function stopSignal(): Promise<unknown> {
  return new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));
}

function startServer(config: Config, log: Logger, isFirst = true) {
  return withSmallHeap(async () =>
    (await import('../server/server.js')).startServer(config, log, { isFirst }),
  );
}

async function serveAsWorker(worker: Worker, config: Config, log: Logger): Promise<void> {
  const server = await startServer(config, log, worker.id === 1);
  const signal = stopSignal();
  reportReady();
  await signal;
  await server.stop();
}

export function addServeCommand(program: Command): void {
  const command = program
    .command('serve')
    .description('run the server; while there is no administrator, it prints a setup link')
    .option('--workers <count>', 'how many processes share the port', parseWorkers, 1);
  command.action(async ({ workers }: { workers: number }) => {
    const { config, warnings } = configOf(command);
    const log = await createLogger(config.logLevel);
    if (workers > 1 && config.metrics.enabled) (await import('../instance/worker-metrics.js')).poolMetrics();
    const { worker } = cluster;
    // Its channel to the primary would keep a worker alive.
    if (worker) return serveAsWorker(worker, config, log).finally(() => worker.disconnect());
    // Each warning names its variable first, in a form that is safe to show.
    for (const warning of warnings) log.warn({ variable: /\bPOSTERN_\w+/i.exec(warning)?.[0] }, warning);

    const server = workers > 1 ? await startWorkers(workers, log) : await startServer(config, log);
    const signal = stopSignal();
    // Only now, so that whoever waits for this line can count on a graceful stop.
    log.info({ listen: config.listen }, `Postern is ready at ${config.url}`);
    log.info({ signal: await signal }, 'Stopping');
    await server.stop();
  });
}
