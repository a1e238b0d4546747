import type { Command } from 'commander';
import { createLogger } from '../base/log.js';
import { configOf } from './instance.js';

export function addServeCommand(program: Command): void {
  const command = program
    .command('serve')
    .description('run the server; while there is no administrator, it prints a setup link');
  command.action(async () => {
    const { config, unknownVariables } = configOf(command);
    const log = await createLogger(config.logLevel);
    for (const variable of unknownVariables)
      log.warn({ variable }, `${variable} is not a setting, and is ignored.`);

    const { startServer } = await import('../server.js');
    const server = await startServer(config, log);
    // The listeners stay, because npm passes on a Ctrl-C that the terminal has already delivered.
    const signal = new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));
    // Only now, so that whoever waits for this line can count on a graceful stop.
    log.info({ listen: config.listen }, `Postern is ready at ${config.url}`);
    log.info({ signal: await signal }, 'Stopping');
    await server.stop();
  });
}
