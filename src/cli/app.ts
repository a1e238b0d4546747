import { type Command, Option } from 'commander';
import type { App, AppSettings, ProxiedApp } from '../auth/apps/app.js';
import { lacksTrustedProxy } from '../auth/apps/networks.js';
import { formatPathRule, parsePathRule } from '../auth/apps/path-rules.js';
import { CONFIG_FORMATS, proxyConfig } from '../auth/apps/proxy-config.js';
import { sharedHostWarnings } from '../auth/apps/shared-hosts.js';
import { everyPage } from '../base/paging.js';
import type { Instance } from '../instance/wiring.js';
import { warnOfMissingGroups } from './group.js';
import { COMMAND_LINE, withInstance } from './instance.js';
import { collect, JSON_OPTION, print, printList } from './output.js';

function withAppOptions(command: Command): Command {
  return command
    .option('--upstream <origin>', 'where the proxy finds the app; http://127.0.0.1:3000 unless given')
    .option('--group <group>', 'admit this group instead of any account; may be repeated', collect)
    .option(
      '--space <slug>',
      "admit this space's participants instead of any account; may be repeated",
      collect,
    )
    .option('--any-account', 'admit every account, also beside --space')
    .option('--no-any-account', 'admit no account but by --group')
    .option('--key <name>', 'admit this API key; may be repeated', collect)
    .option(
      '--public <path>',
      'open /health exactly, or all of /static/*, to anyone; may be repeated',
      collect,
    )
    .addOption(
      new Option('--mode <mode>', '"optional" lets everyone through, and names those signed in').choices([
        'required',
        'optional',
      ]),
    )
    .option('--path <rule>', "keep a path to some groups, as '/admin/*=admins,ops'; may be repeated", collect)
    .option(
      '--open-network <cidr>',
      'let anyone in this network enter without signing in; may be repeated',
      collect,
    )
    .option('--only-network <cidr>', 'refuse everyone outside this network; may be repeated', collect)
    .option('--allow-unapproved', 'also admit accounts that signed up and that nobody has approved')
    .option('--no-allow-unapproved', 'do not')
    .option('--two-step', 'require two-step sign-in')
    .option('--no-two-step', 'do not')
    .option('--app-passwords', 'let people make app passwords, to send as Basic credentials')
    .option('--no-app-passwords', 'do not, and revoke those that exist')
    .option('--signed-tokens', 'accept signed tokens as Bearer')
    .option('--no-signed-tokens', 'do not')
    .option('--preflight', 'let CORS preflights through')
    .option('--no-preflight', 'do not')
    .option(...JSON_OPTION);
}

/** Only "edit" takes '' for an empty list. To "add" it is a mistake, such as an unset variable, that would admit any account. */
export function listOption(command: Command, name: string): string[] | undefined {
  const values: string[] | undefined = command.getOptionValue(name);
  return command.name() === 'edit' ? values?.filter(Boolean) : values;
}

function settingsOf(command: Command): Partial<AppSettings> {
  const options = command.opts();
  return {
    name: options.name,
    url: options.url,
    upstream: options.upstream,
    mode: options.mode,
    anyAccount: options.anyAccount,
    allowUnapproved: options.allowUnapproved,
    groups: listOption(command, 'group'),
    spaces: listOption(command, 'space'),
    keys: listOption(command, 'key'),
    publicPaths: listOption(command, 'public'),
    acceptSignedTokens: options.signedTokens,
    allowPreflight: options.preflight,
    pathRules: listOption(command, 'path')?.map(parsePathRule),
    openNetworks: listOption(command, 'openNetwork'),
    onlyNetworks: listOption(command, 'onlyNetwork'),
    requiresTwoStep: options.twoStep,
    allowAppPasswords: options.appPasswords,
  };
}

export function admitted({ anyAccount, groups, allowUnapproved, spaces, keys }: App): string {
  const counted = Object.entries({ space: spaces.length, key: keys.length }).filter(([, count]) => count > 0);
  const others = counted.map(([what, count]) => `${count} ${what}${count > 1 ? 's' : ''}`);
  const who = [...(anyAccount ? ['any account'] : groups), ...others].join(', ') || 'nobody';
  return allowUnapproved ? `${who} (approved or not)` : who;
}

async function printConfig(name: string, instance: Instance, command: Command): Promise<void> {
  const { proxy, postern, securityHeaders } = command.opts();
  const app = await instance.services.apps.getProxied(name);
  process.stdout.write(proxyConfig(proxy, app, instance, { postern, securityHeaders }));
  for (const warning of await sharedHostWarnings(app, instance)) console.error(warning);
  if (proxy === 'traefik-labels' && postern === undefined) {
    console.error(
      'If Traefik runs in a container, say where it finds Postern, as in --postern postern:8420.',
    );
  }
}

function furtherRules(app: ProxiedApp): string[] {
  return [
    ...app.pathRules.map((rule) => `Path rule: ${formatPathRule(rule)}`),
    ...app.onlyNetworks.map((network) => `Only from: ${network}`),
    ...app.openNetworks.map((network) => `No sign-in from: ${network}`),
    ...(app.requiresTwoStep ? ['It requires two-step sign-in.'] : []),
    ...(app.allowAppPasswords ? ['It allows app passwords.'] : []),
  ];
}

async function printSaved(command: Command, app: ProxiedApp, instance: Instance): Promise<void> {
  for (const warning of await sharedHostWarnings(app, instance)) console.error(warning);
  if (lacksTrustedProxy(app, instance.config)) console.error(instance.wording.t('apps.networks.noProxy'));
  await warnOfMissingGroups(instance, [...app.groups, ...app.pathRules.flatMap((rule) => rule.groups)]);
  const next = `For its proxy: postern app config ${JSON.stringify(app.name)} --proxy nginx  # or caddy, or traefik`;
  const rule = app.mode === 'optional' ? 'lets everyone through, and names' : 'admits';
  print(
    command,
    app,
    [`${app.name} at ${app.url} ${rule} ${admitted(app)}.`, ...furtherRules(app), next].join('\n'),
  );
}

export function addAppCommands(program: Command): void {
  const group = program.command('app').description('manage the apps that Postern protects behind a proxy');
  const URL_OPTION = [
    '--url <origin>',
    'the address that people open, such as https://wiki.example.com',
  ] as const;

  function forApp(
    name: string,
    description: string,
    act: (app: string, instance: Instance, command: Command) => Promise<unknown>,
  ): Command {
    const command = group.command(name).description(description).argument('<name>', "the app's name");
    return command.action((app: string) => withInstance(command, (instance) => act(app, instance, command)));
  }

  const add = forApp(
    'add',
    'add an app; any account may enter unless groups or spaces are named',
    async (name, instance, command) =>
      printSaved(
        command,
        await instance.services.apps.add(
          { ...settingsOf(command), name, url: command.opts().url },
          COMMAND_LINE,
        ),
        instance,
      ),
  );
  withAppOptions(add.requiredOption(...URL_OPTION));

  const edit = forApp(
    'edit',
    "change an app; a repeated option replaces its whole list, and '' empties it",
    async (name, instance, command) =>
      printSaved(
        command,
        await instance.services.apps.update(name, settingsOf(command), COMMAND_LINE),
        instance,
      ),
  );
  withAppOptions(edit.option('--name <name>', 'a new name').option(...URL_OPTION));

  forApp('config', "print the proxy's configuration for an app", printConfig)
    .addOption(new Option('--proxy <proxy>', 'which proxy').choices(CONFIG_FORMATS).makeOptionMandatory())
    .option('--postern <host:port>', 'where a proxy in a container or on another machine finds Postern')
    .option(
      '--security-headers',
      'add HSTS and the other security headers to the answers of an app that lacks them',
    );

  const list = group
    .command('list')
    .description('list the apps')
    .option(...JSON_OPTION);
  list.action(() =>
    withInstance(list, async ({ services }) => {
      const apps = await everyPage(services.apps.list);
      printList(
        list,
        apps,
        {
          NAME: (app) => app.name,
          URL: (app) => app.url,
          MODE: (app) => (app.kind === 'proxy' ? app.mode : 'client'),
          ADMITS: admitted,
        },
        'There are no apps. Add one with "postern app add".',
      );
    }),
  );

  forApp('remove', 'remove an app; its proxy then refuses everyone', async (name, { services }) => {
    await services.apps.remove(name, COMMAND_LINE);
    console.log(`Removed ${name}.`);
  });
}
