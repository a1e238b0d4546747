import { type Command, Option } from 'commander';
import { requireGroupNames } from '../auth/core/groups/names.js';
import type { AccountData } from '../auth/core/people/account.js';
import { parseData } from '../auth/core/people/account-data.js';
import { labelOf } from '../auth/core/people/people.js';
import { PosternError } from '../base/errors.js';
import { sharesGroup } from '../base/group-names.js';
import { addForAccount } from './account-command.js';
import { COMMAND_LINE } from './instance.js';
import { REVOKE_KEYS_OPTION, settleKeys } from './made-keys.js';
import { collect, JSON_OPTION, print } from './output.js';

interface EditOptions {
  email?: string;
  name?: string;
  givenName?: string;
  familyName?: string;
  username?: string;
  verified?: boolean;
  unverified?: boolean;
  addGroup?: string[];
  removeGroup?: string[];
  data?: AccountData;
  revokeKeys?: boolean;
}

function regroup(groups: string[], joining: string[], leaving: string[]): string[] {
  // A mistyped group must not pass for a demotion.
  const stranger = leaving.find((group) => !sharesGroup([group], groups));
  if (stranger) throw new PosternError('not_a_member', { values: { group: stranger } });
  return [...groups.filter((group) => !sharesGroup([group], leaving)), ...joining];
}

export function addEdit(user: Command): void {
  addForAccount(
    user,
    'edit',
    'change its details or groups; if it loses "admin", the invites and links that it made stop working',
    async (before, instance, command) => {
      const { email, name, givenName, familyName, username, verified, unverified, revokeKeys, ...options } =
        command.opts<EditOptions>();
      const [joining, leaving] = [options.addGroup ?? [], requireGroupNames(options.removeGroup ?? [])];
      const emailVerified = unverified ? false : verified;
      const after = await instance.services.accounts.update(
        before.id,
        ({ groups }) => ({
          email,
          emailVerified,
          name,
          givenName,
          familyName,
          username,
          data: options.data,
          groups: regroup(groups, joining, leaving),
        }),
        COMMAND_LINE,
      );
      print(command, after, `Saved ${labelOf(after)}.`);
      if (revokeKeys || leaving.length > 0) await settleKeys(before, instance, command);
    },
  )
    .option(
      '--email <email>',
      'a new email address; replacing one signs it out everywhere, and stops its links and the invites and links that it made',
    )
    .option('--verified', 'count the email address as verified, as a new one is by default')
    .addOption(new Option('--unverified', 'count the email address as unverified').conflicts('verified'))
    .option('--name <name>', "the person's name")
    .option('--given-name <name>', 'their given (first) name, for apps that ask for it')
    .option('--family-name <name>', 'their family (last) name, for apps that ask for it')
    .option('--username <username>', 'a new username')
    .option(
      '--add-group <group>',
      'put it in this group, which is created if need be; may be repeated',
      collect,
    )
    .option('--remove-group <group>', 'take it out of this group; may be repeated', collect)
    .option(
      '--data <json>',
      "replace your app's data about it with this JSON object; {} empties it",
      parseData,
    )
    .option(...REVOKE_KEYS_OPTION)
    .option(...JSON_OPTION);
}
