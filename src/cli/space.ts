import type { Command } from 'commander';
import type { Space } from '../auth/spaces/space.js';
import { everyPage } from '../base/paging.js';
import type { Instance } from '../instance/wiring.js';
import { COMMAND_LINE, withInstance } from './instance.js';
import { JSON_OPTION, print, printList, table } from './output.js';
import { qrCode } from './qr-code.js';
import { settingsOf, withSpaceOptions } from './space-options.js';

const headcount = ({ participantCount, capacity }: Space): string =>
  `${participantCount}${capacity === null ? '' : ` of ${capacity}`}`;

function show(command: Command, space: Space, { urls }: Instance, withQrCode = false): void {
  const url = urls.absolute('register', { slug: space.slug });
  const facts = table([
    ['Name', space.name],
    ['State', space.state + (space.isPrivate ? ', private' : '')],
    ['Participants', headcount(space)],
    ...space.details.map(({ label, value }) => [label, value]),
    ...space.fields.map(({ name, label, type, required }) => [
      'Field',
      `${name}: ${label} (${type}${required ? ', required' : ''})`,
    ]),
    ['Link', url],
  ]);
  print(command, { ...space, url }, withQrCode ? `${facts}\n\n${qrCode(url, process.stdout)}` : facts);
}

export function addSpaceCommands(program: Command): void {
  const group = program
    .command('space')
    .description('manage spaces, whose guests join with a name and an address');

  function forSpace(
    name: string,
    description: string,
    act: (slug: string, instance: Instance, command: Command) => Promise<unknown>,
  ): Command {
    const command = group
      .command(name)
      .description(description)
      .argument('<slug>', 'the name in its link, such as winter-party');
    return command.action((slug: string) =>
      withInstance(command, (instance) => act(slug, instance, command)),
    );
  }

  const add = forSpace(
    'add',
    'add a space and print its registration link',
    async (slug, instance, command) => {
      const { name, open } = command.opts();
      const space = { ...settingsOf(command), slug, name, state: open ? 'open' : 'draft' } as const;
      show(command, await instance.services.spaces.add(space, COMMAND_LINE), instance);
    },
  );
  withSpaceOptions(
    add
      .requiredOption('--name <name>', 'what guests see')
      .option('--open', 'take registrations at once, instead of starting as a draft'),
  );

  const edit = forSpace(
    'edit',
    'change a space; --detail and --field replace the whole list',
    async (slug, instance, command) =>
      show(command, await instance.services.spaces.update(slug, settingsOf(command), COMMAND_LINE), instance),
  );
  withSpaceOptions(edit.option('--name <name>', 'what guests see')).option(
    '--no-private',
    'say so when an address is registered already',
  );

  for (const [name, state, description] of [
    ['open', 'open', 'take registrations'],
    ['close', 'closed', 'take no more registrations; participants can still sign in'],
  ] as const) {
    forSpace(name, description, async (slug, instance, command) =>
      show(command, await instance.services.spaces.update(slug, { state }, COMMAND_LINE), instance),
    ).option(...JSON_OPTION);
  }

  forSpace(
    'show',
    'print a space, with its registration link as a QR code',
    async (slug, instance, command) =>
      show(command, await instance.services.spaces.get(slug), instance, true),
  ).option(...JSON_OPTION);

  const list = group
    .command('list')
    .description('list the spaces')
    .option(...JSON_OPTION);
  list.action(() =>
    withInstance(list, async ({ services }) => {
      const spaces = await everyPage(services.spaces.list);
      printList(
        list,
        spaces,
        {
          SLUG: (space) => space.slug,
          NAME: (space) => space.name,
          STATE: (space) => space.state,
          PARTICIPANTS: headcount,
        },
        'There are no spaces. Add one with "postern space add".',
      );
    }),
  );

  forSpace('remove', 'remove a space for good, with its participants', async (slug, { services }) => {
    await services.spaces.remove(slug, COMMAND_LINE);
    console.log(`Removed ${slug}.`);
  });
}
