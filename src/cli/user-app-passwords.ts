import type { Command } from 'commander';
import { labelOf } from '../auth/core/people/people.js';
import { addForAccount } from './account-command.js';
import { COMMAND_LINE } from './instance.js';
import { JSON_OPTION, printList } from './output.js';

const dayOf = (time: number | null): string =>
  time === null ? 'never' : new Date(time).toISOString().slice(0, 10);

export function addAppPasswords(user: Command): void {
  addForAccount(user, 'app-passwords', 'list its app passwords', async (account, { services }, command) => {
    const held = await services.appPasswords.of(account.id);
    printList(
      command,
      held,
      {
        ID: (one) => one.id,
        APP: (one) => one.app.name,
        NAME: (one) => one.name,
        MADE: (one) => dayOf(one.createdAt),
        'LAST USED': (one) => dayOf(one.lastUsedAt),
      },
      `${labelOf(account)} has no app passwords.`,
    );
  }).option(...JSON_OPTION);

  addForAccount(
    user,
    'revoke-app-password',
    'revoke one of its app passwords',
    async (account, { services }, command) => {
      await services.appPasswords.revoke(account.id, command.processedArgs[1], COMMAND_LINE);
      console.log(`Revoked that app password of ${labelOf(account)}.`);
    },
  ).argument('<id>', 'as "postern user app-passwords" lists it');
}
