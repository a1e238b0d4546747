import { buffer } from 'node:stream/consumers';
import type { Command } from 'commander';
import type { AccountData } from '../auth/core/people/account.js';
import { parseData } from '../auth/core/people/account-data.js';
import { ADMIN_GROUP } from '../auth/core/people/directory.js';
import { labelOf } from '../auth/core/people/people.js';
import type { AccountCommand } from '../auth/methods/contract.js';
import { PosternError } from '../base/errors.js';
import { everyPage } from '../base/paging.js';
import { decodeText } from '../base/text-file.js';
import { METHODS } from '../instance/methods.js';
import { addForAccount } from './account-command.js';
import { addApprovalCommands } from './approvals.js';
import { addUserClaim } from './claim.js';
import { COMMAND_LINE, withInstance } from './instance.js';
import { REVOKE_KEYS_OPTION, settleKeys } from './made-keys.js';
import { collect, JSON_OPTION, print, printList } from './output.js';
import { addAppPasswords } from './user-app-passwords.js';
import { addEdit } from './user-edit.js';

interface AddOptions {
  data?: AccountData;
  name?: string;
  givenName?: string;
  familyName?: string;
  username?: string;
  group?: string[];
  admin?: boolean;
  unverified?: boolean;
  passwordStdin?: boolean;
}

/** Line endings and blank lines after it are dropped, but a space at its end belongs to the password. */
async function readPassword(): Promise<string> {
  if (process.stdin.isTTY) console.error('Type the password, then Enter and Ctrl-D. It will be visible.');
  const password = decodeText(await buffer(process.stdin), 'The password').replace(/[\r\n]\s*$/, '');
  // Nobody could type these into the sign-in page.
  if (/(?!\t)\p{Cc}/u.test(password)) throw new PosternError('field_unprintable', { field: 'password' });
  if (/^\s|\s$|[^\S ]/.test(password)) {
    console.error(
      'The password has a space at one end, a tab or a special space. That is kept as part of it.',
    );
  }
  return password;
}

function addAdd(user: Command): void {
  const command = user
    .command('add')
    .description('add an account')
    .argument('<email>', 'its email address')
    .option('--name <name>', "the person's name")
    .option('--given-name <name>', 'their given (first) name, for apps that ask for it')
    .option('--family-name <name>', 'their family (last) name, for apps that ask for it')
    .option('--username <username>', 'a username to sign in with as well')
    .option('--group <group>', 'put it in this group, which is created if need be; may be repeated', collect)
    .option('--admin', 'let it open the console')
    .option('--unverified', 'count the email address as unverified until a link mailed there is used')
    .option('--data <json>', "your app's data about it, as a JSON object", parseData)
    .option('--password-stdin', 'read its password from standard input')
    .option(...JSON_OPTION);
  command.action(async (email: string, options: AddOptions) => {
    const { name, givenName, familyName, username, group = [], admin, unverified, passwordStdin } = options;
    const password = passwordStdin ? await readPassword() : undefined;
    const groups = admin ? [...group, ADMIN_GROUP] : group;
    await withInstance(command, async ({ services }) => {
      const account = await services.accounts.add(
        {
          email,
          emailVerified: !unverified,
          name,
          givenName,
          familyName,
          username,
          groups,
          password,
          data: options.data,
        },
        COMMAND_LINE,
      );
      const who = labelOf(account);
      const next = account.hasPassword
        ? ''
        : ` It has no password: "postern user link ${who}" prints a link that signs them in.`;
      print(command, account, `Added ${who}.${next}`);
    });
  });
}

function addList(user: Command): void {
  const command = user
    .command('list')
    .description('list the accounts')
    .option(...JSON_OPTION);
  command.action(() =>
    withInstance(command, async ({ services }) => {
      const accounts = await everyPage(services.accounts.list);
      printList(
        command,
        accounts,
        {
          EMAIL: ({ email }) => email ?? '-',
          USERNAME: ({ username }) => username ?? '-',
          NAME: ({ name }) => name || '-',
          GROUPS: ({ groups }) => groups.join(',') || '-',
          STATUS: ({ disabledAt, isApproved }) =>
            disabledAt !== null ? 'disabled' : isApproved ? 'active' : 'unapproved',
        },
        'There are no accounts. Add one with "postern user add".',
      );
    }),
  );
}

function addMethodCommand(
  user: Command,
  { name, description, argument, hasJson, run }: AccountCommand,
): void {
  const command = addForAccount(user, name, description, async (account, { config, services }) => {
    const input = { argument: command.processedArgs[1] ?? '', actor: COMMAND_LINE, config, services };
    const { text, value } = await run(account, input);
    print(command, value, text);
  });
  if (argument) command.argument(argument.name, argument.description);
  if (hasJson) command.option(...JSON_OPTION);
}

export function addUserCommands(program: Command): void {
  const user = program.command('user').description('manage accounts');
  addAdd(user);
  addList(user);
  addEdit(user);
  addApprovalCommands(user);
  addUserClaim(user);
  addAppPasswords(user);
  for (const command of METHODS.flatMap((method) => method.commands ?? [])) addMethodCommand(user, command);

  addForAccount(
    user,
    'link',
    'print a one-time sign-in link: the way back in when all else fails',
    async (account, instance, command) => {
      const { url, lifetimeMs } = await instance.services.accountLinks.issueRecovery(
        account.id,
        COMMAND_LINE,
      );
      console.error(
        `This link signs in ${labelOf(account)}, once, within ${instance.wording.duration(lifetimeMs)}.`,
      );
      if ((await instance.services.twoStep.summarise(account)).isEnrolled) {
        console.error(
          'It still asks for their code. If that is lost too, run "postern user reset-two-step".',
        );
      }
      print(command, { url, expiresAt: instance.clock() + lifetimeMs }, url);
    },
  ).option(...JSON_OPTION);

  addForAccount(
    user,
    'unlock',
    'lift the lockout after too many wrong passwords or codes',
    async (account, { services }) => {
      await services.lockouts.unlock(account.id, COMMAND_LINE);
      console.log(`Unlocked ${labelOf(account)}.`);
    },
  );
  addForAccount(
    user,
    'reset-two-step',
    'remove a lost authenticator app, security keys and recovery codes; end its sessions, app tokens and links, and the invites and links that it made',
    async (account, { services }) => {
      await services.twoStep.reset(account.id, COMMAND_LINE);
      console.log(`Reset two-step sign-in for ${labelOf(account)}.`);
    },
  );
  addForAccount(
    user,
    'disable',
    'refuse its sign-ins; end its sessions, app tokens and links, and the invites and links that it made',
    async (account, instance, command) => {
      await instance.services.accounts.disable(account.id, COMMAND_LINE);
      console.log(`Disabled ${labelOf(account)}.`);
      await settleKeys(account, instance, command);
    },
  ).option(...REVOKE_KEYS_OPTION);
  addForAccount(user, 'enable', 'let a disabled account sign in again', async (account, { services }) => {
    await services.accounts.enable(account.id, COMMAND_LINE);
    console.log(`Enabled ${labelOf(account)}.`);
  });
  addForAccount(
    user,
    'remove',
    'remove an account for good; the invites and links that it made stop working',
    async (account, instance, command) => {
      await instance.services.accounts.remove(account.id, COMMAND_LINE);
      console.log(`Removed ${labelOf(account)}.`);
      await settleKeys(account, instance, command);
    },
  ).option(...REVOKE_KEYS_OPTION);
}
