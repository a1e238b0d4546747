import { buffer } from 'node:stream/consumers';
import { type Command, Option } from 'commander';
import { admitsStrangers } from '../auth/methods/provider/presets.js';
import { PRESET_NAMES, type Provider, type ProviderChanges } from '../auth/methods/provider/provider.js';
import {
  formatGroupMapping,
  formatRequiredClaim,
  parseGroupMapping,
  parseRequiredClaim,
} from '../auth/methods/provider/settings.js';
import { decodeText } from '../base/text-file.js';
import type { Instance } from '../instance/wiring.js';
import { listOption } from './app.js';
import { COMMAND_LINE, withInstance } from './instance.js';
import { collect, JSON_OPTION, print, printList, table } from './output.js';

const CLIENT_ID_OPTION = ['--client-id <id>', 'the client ID that the provider gave Postern'] as const;
const SECRET_OPTION = ['--client-secret-stdin', 'read the client secret from standard input'] as const;

function withProviderOptions(command: Command): Command {
  return command
    .option('--issuer <url>', "the provider's issuer URL; a preset has its own")
    .addOption(new Option('--preset <preset>', 'which kind of provider it is').choices(PRESET_NAMES))
    .option('--label <text>', 'what its button calls it')
    .option('--create-accounts', 'make an account for a newcomer with a verified email address')
    .option('--no-create-accounts', 'do not')
    .option('--domain <domain>', 'make accounts only for this email domain; may be repeated', collect)
    .option('--require-claim <claim=value>', 'let in only those with this claim; may be repeated', collect)
    .option(
      '--map-group <value=group>',
      'give a group for this value of the groups claim; may be repeated',
      collect,
    )
    .option('--groups-claim <claim>', 'the claim that --map-group reads; "groups" unless given')
    .option('--scope <scope>', 'a further scope to ask for; may be repeated', collect);
}

async function changesOf(command: Command): Promise<ProviderChanges> {
  const { issuer, preset, label, clientId, clientSecretStdin, createAccounts, groupsClaim } = command.opts();
  const lists = {
    domains: listOption(command, 'domain'),
    requiredClaims: listOption(command, 'requireClaim')?.map(parseRequiredClaim),
    groupMap: listOption(command, 'mapGroup')?.map(parseGroupMapping),
    scopes: listOption(command, 'scope'),
  };
  if (clientSecretStdin && process.stdin.isTTY)
    console.error('Type the secret, then Enter and Ctrl-D. It will be visible.');
  const clientSecret = clientSecretStdin && decodeText(await buffer(process.stdin), 'The secret');
  return { issuer, preset, label, clientId, clientSecret, createAccounts, groupsClaim, ...lists };
}

const stateOf = ({ isEnabled, hasSecret }: Provider): string =>
  !isEnabled ? 'off' : hasSecret ? 'on' : 'no secret';

async function printProvider(
  command: Command,
  provider: Provider,
  { config, services, wording }: Instance,
): Promise<void> {
  for (const group of await services.groups.missing(provider.groupMap.map((mapping) => mapping.group)))
    console.error(
      `postern: there is no group ${group} yet. It is made when the provider first names a member.`,
    );
  if (admitsStrangers(provider, config)) console.error(`postern: ${wording.t('providers.strangers')}`);
  const rows = table([
    ['Name', provider.name],
    ['State', stateOf(provider)],
    ['Issuer', provider.issuer],
    ['Client ID', provider.clientId],
    ['Creates accounts', provider.createAccounts ? 'yes' : 'no'],
    ...provider.domains.map((domain) => ['Domain', domain]),
    ...provider.requiredClaims.map((claim) => ['Required claim', formatRequiredClaim(claim)]),
    ...provider.groupMap.map((mapping) => [`From ${provider.groupsClaim}`, formatGroupMapping(mapping)]),
    ...provider.scopes.map((scope) => ['Scope', scope]),
  ]);
  print(
    command,
    provider,
    `${rows}\n\nRegister this callback (redirect URI) at the provider:\n${provider.callbackUrl}`,
  );
}

export function addProviderCommands(program: Command): void {
  const group = program.command('provider').description('manage the other providers at which people sign in');

  function forProvider(
    name: string,
    description: string,
    act: (
      provider: string,
      providers: Instance['services']['providers'],
      command: Command,
    ) => Promise<Provider>,
  ): Command {
    const command = group.command(name).description(description).argument('<name>', "the provider's name");
    return command
      .option(...JSON_OPTION)
      .action((provider: string) =>
        withInstance(command, async (instance) =>
          printProvider(command, await act(provider, instance.services.providers, command), instance),
        ),
      );
  }

  const add = forProvider(
    'add',
    'add a provider, and print its callback',
    async (name, providers, command) => {
      const { clientId = '', clientSecret = '', ...settings } = await changesOf(command);
      return providers.add({ ...settings, name, clientId, clientSecret }, COMMAND_LINE);
    },
  );
  withProviderOptions(add.requiredOption(...CLIENT_ID_OPTION).requiredOption(...SECRET_OPTION));

  const edit = forProvider(
    'edit',
    "change a provider; a repeated option replaces its whole list, and '' empties it",
    async (name, providers, command) => providers.update(name, await changesOf(command), COMMAND_LINE),
  );
  withProviderOptions(edit.option(...CLIENT_ID_OPTION).option(...SECRET_OPTION));

  forProvider('show', 'print its settings and callback, but not its secret', (name, providers) =>
    providers.get(name),
  );
  forProvider('disable', 'turn it off, sign out its people and take back its groups', (name, providers) =>
    providers.update(name, { isEnabled: false }, COMMAND_LINE),
  );
  forProvider('enable', 'turn it on again', (name, providers) =>
    providers.update(name, { isEnabled: true }, COMMAND_LINE),
  );

  const list = group
    .command('list')
    .description('list the providers')
    .option(...JSON_OPTION);
  list.action(() =>
    withInstance(list, async ({ services }) => {
      const providers = await services.providers.list();
      printList(
        list,
        providers,
        {
          NAME: (one) => one.name,
          STATE: stateOf,
          ISSUER: (one) => one.issuer,
          CALLBACK: (one) => one.callbackUrl,
        },
        'There are no providers. Add one with "postern provider add".',
      );
    }),
  );

  const remove = group
    .command('remove')
    .description('remove a provider and unlink its identities; the accounts stay')
    .argument('<name>', "the provider's name");
  remove.action((name: string) =>
    withInstance(remove, async ({ services }) => {
      console.log(
        `Removed ${name}. Identities unlinked: ${await services.providers.remove(name, COMMAND_LINE)}.`,
      );
    }),
  );
}
