import type { Command } from 'commander';
import type { StoredSetting } from '../auth/settings/listing.js';
import { COMMAND_LINE, withInstance } from './instance.js';
import { JSON_OPTION, print, printList } from './output.js';

function stateOf({ overriddenBy: source, problem }: StoredSetting): string {
  if (problem !== null) return `ignored: ${problem}`;
  if (source === null) return 'in force';
  return `overridden by ${source.kind === 'code' ? 'code' : source.name}`;
}

export function addSettingsCommands(program: Command): void {
  const group = program.command('settings').description('list and reset the settings made in the console');

  const list = group
    .command('list', { isDefault: true })
    .description('list the stored settings, without their secrets')
    .option(...JSON_OPTION);
  list.action(() =>
    withInstance(list, async ({ services }) => {
      const stored = await services.settings.list();
      printList(
        list,
        stored,
        {
          NAME: (setting) => setting.name,
          VALUE: (setting) => setting.value,
          STATE: stateOf,
        },
        'No setting is stored.',
      );
    }),
  );

  const reset = group
    .command('reset')
    .description('put stored settings back to their defaults; running servers follow within seconds')
    .argument('[names...]', 'settings such as methods.password, or groups such as mail')
    .option('--all', 'reset every stored setting')
    .option(...JSON_OPTION);
  reset.action((names: string[], { all = false }: { all?: boolean }) => {
    if (all === names.length > 0) reset.error('postern: give either the names of settings or --all.');
    return withInstance(reset, async ({ services }) => {
      const removed = await services.settings.reset(all ? 'all' : names, COMMAND_LINE);
      print(
        reset,
        removed,
        removed.length > 0 ? `Reset ${removed.join(', ')}.` : 'Nothing was stored, so nothing was reset.',
      );
    });
  });
}
