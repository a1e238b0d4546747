import type { Command } from 'commander';
import { catalogue } from '../base/messages/catalogue.js';
import { configOf, withInstance } from './instance.js';
import { JSON_OPTION, print, table } from './output.js';

export function addMaintenanceCommands(program: Command): void {
  const cleanup = program
    .command('cleanup')
    .description(
      'purge expired sessions, links and counters, and old mail and audit rows; a running server does this by itself',
    )
    .option(...JSON_OPTION);
  cleanup.action(() =>
    withInstance(cleanup, async ({ services }) => {
      const purged = await services.cleanUp();
      const rows = Object.entries(purged).map(([what, count]) => [what, String(count)]);
      print(cleanup, purged, table([['WHAT', 'PURGED'], ...rows]));
    }),
  );

  const messages = program
    .command('messages')
    .description('print the wording of pages and mail, by the keys that the "messages" setting overrides')
    .option(...JSON_OPTION);
  messages.action(() => {
    const current = { ...catalogue, ...configOf(messages).config.messages };
    print(messages, current, table(Object.entries(current)));
  });
}
