import { buffer } from 'node:stream/consumers';
import type { Command } from 'commander';
import type { ClientSettings } from '../auth/apps/app.js';
import type { IssuedClient } from '../auth/oidc/clients.js';
import { everyPage } from '../base/paging.js';
import { decodeText } from '../base/text-file.js';
import type { Instance } from '../instance/wiring.js';
import { DISCOVERY_PATH, USUAL_SCOPES } from '../web/oidc/endpoints.js';
import { admitted, listOption } from './app.js';
import { warnOfMissingGroups } from './group.js';
import { COMMAND_LINE, withInstance } from './instance.js';
import { collect, JSON_OPTION, print, printList, table } from './output.js';

const REDIRECT_OPTION = [
  '--redirect-uri <uri...>',
  'where the app takes its code, exactly as it sends it; may be repeated',
] as const;

const SECRET_OPTION = ['--secret-stdin', 'read a secret of your own from standard input'] as const;

async function chosenSecret(command: Command): Promise<string | undefined> {
  if (!command.opts().secretStdin) return undefined;
  if (process.stdin.isTTY) console.error('Type the secret, then Enter and Ctrl-D. It will be visible.');
  return decodeText(await buffer(process.stdin), 'The secret').trim();
}

function withClientOptions(command: Command): Command {
  return command
    .option('--group <group>', 'admit this group instead of any account; may be repeated', collect)
    .option('--any-account', 'admit every account')
    .option('--allow-unapproved', 'also admit accounts that signed up and that nobody has approved')
    .option('--no-allow-unapproved', 'do not')
    .option('--two-step', 'require two-step sign-in')
    .option('--no-two-step', 'do not')
    .option('--consent', 'ask each person before the app learns who they are')
    .option('--no-consent', 'do not')
    .option('--device', 'let a TV or a command line sign in by showing a code; it needs no redirect URI')
    .option('--no-device', 'do not, and end the tokens that devices hold')
    .option('--url <url>', "where people open it; the first redirect URI's site unless given")
    .option('--post-logout-uri <uri>', 'where it may send people after sign-out; may be repeated', collect)
    .option('--backchannel-logout-uri <uri>', 'where it is told that a session has ended');
}

function settingsOf(command: Command): Partial<ClientSettings> {
  const options = command.opts();
  return {
    name: options.name,
    url: options.url,
    redirectUris: listOption(command, 'redirectUri'),
    allowDeviceGrant: options.device,
    postLogoutUris: listOption(command, 'postLogoutUri'),
    backchannelLogoutUri: options.backchannelLogoutUri,
    asksConsent: options.consent,
    requiresTwoStep: options.twoStep,
    anyAccount: options.anyAccount,
    allowUnapproved: options.allowUnapproved,
    groups: listOption(command, 'group'),
  };
}

async function printClient(
  command: Command,
  { client, secret }: IssuedClient,
  instance: Instance,
): Promise<void> {
  await warnOfMissingGroups(instance, client.groups);
  // Whoever chose a secret has it already, and a script's output often goes to a log.
  const shown = command.opts().secretStdin ? null : secret;
  const issuer = instance.urls.base;
  const values = table([
    ['Issuer', issuer],
    ['Discovery URL', issuer + DISCOVERY_PATH],
    ['Client ID', client.id],
    ...(shown ? [['Client secret', shown]] : []),
    ['Scopes', USUAL_SCOPES],
    ...client.redirectUris.map((uri) => ['Redirect URI', uri]),
  ]);
  const note = shown ? '\n\nCopy the secret now: it is not shown again.' : '';
  print(
    command,
    { client_id: client.id, client_secret: shown ?? undefined, issuer, ...client },
    `${client.name} admits ${admitted(client)}${client.requiresTwoStep ? ', after two-step sign-in' : ''}.\n\n${values}${note}`,
  );
}

export function addClientCommands(program: Command): void {
  const group = program.command('client').description('manage the apps that sign in by OpenID Connect');

  function forClient(
    name: string,
    description: string,
    act: (client: string, services: Instance['services'], command: Command) => Promise<IssuedClient>,
  ): Command {
    const command = group.command(name).description(description).argument('<name>', "the client's name");
    return command
      .option(...JSON_OPTION)
      .action((client: string) =>
        withInstance(command, async (instance) =>
          printClient(command, await act(client, instance.services, command), instance),
        ),
      );
  }

  const add = forClient(
    'add',
    'add a client, and print the values for the app',
    async (name, { clientApps }, command) => {
      const { id, public: isPublic } = command.opts();
      const secret = await chosenSecret(command);
      return clientApps.add({ ...settingsOf(command), name, id, isPublic, secret }, COMMAND_LINE);
    },
  );
  withClientOptions(
    add
      .option(...REDIRECT_OPTION)
      .option('--id <id>', 'a client ID of your own, instead of a random one')
      .option(...SECRET_OPTION)
      .option('--public', 'it runs in a browser or on a device, and has no secret'),
  );

  const edit = forClient(
    'edit',
    "change a client; a repeated option replaces its whole list, and '' empties it",
    async (name, { clientApps }, command) => ({
      client: await clientApps.update(name, settingsOf(command), COMMAND_LINE),
      secret: null,
    }),
  );
  withClientOptions(edit.option('--name <name>', 'a new name').option(...REDIRECT_OPTION));

  forClient('show', 'print the values for the app, but not its secret', async (name, { clientApps }) => ({
    client: await clientApps.get(name),
    secret: null,
  }));

  forClient(
    'secret',
    'replace the secret; the old one stops working at once',
    async (name, { clientApps }, command) =>
      clientApps.replaceSecret(name, COMMAND_LINE, await chosenSecret(command)),
  ).option(...SECRET_OPTION);

  const list = group
    .command('list')
    .description('list the clients')
    .option(...JSON_OPTION);
  list.action(() =>
    withInstance(list, async ({ services }) => {
      const clients = (await everyPage(services.apps.list)).filter((app) => app.kind === 'client');
      printList(
        list,
        clients,
        {
          NAME: (one) => one.name,
          'CLIENT ID': (one) => one.id,
          TYPE: (one) => (one.isPublic ? 'public' : 'confidential'),
          ADMITS: admitted,
        },
        'There are no clients. Add one with "postern client add".',
      );
    }),
  );

  const remove = group
    .command('remove')
    .description('remove a client; its tokens stop working at once')
    .argument('<name>', "the client's name");
  remove.action((name: string) =>
    withInstance(remove, async ({ services: { apps, clientApps } }) => {
      await apps.remove((await clientApps.get(name)).id, COMMAND_LINE);
      console.log(`Removed ${name}.`);
    }),
  );

  const rotate = group
    .command('rotate-key')
    .description('sign with a new key; the old one stays published until its tokens have expired')
    .option('--leaked', 'withdraw the earlier keys at once')
    .option(...JSON_OPTION);
  rotate.action(() =>
    withInstance(rotate, async ({ services }) => {
      const kid = await services.signingKeys.rotate(COMMAND_LINE, Boolean(rotate.opts().leaked));
      print(rotate, { kid }, `Tokens are now signed with the key ${kid}.`);
    }),
  );
}
