import type { Command } from 'commander';
import { labelOf } from '../auth/core/people/people.js';
import { everyPage } from '../base/paging.js';
import { addForAccount } from './account-command.js';
import { COMMAND_LINE, withInstance } from './instance.js';
import { JSON_OPTION, printList } from './output.js';

export function addApprovalCommands(user: Command): void {
  const list = user
    .command('unapproved')
    .description('list the accounts that signed up and are not approved')
    .option(...JSON_OPTION);
  list.action(() =>
    withInstance(list, async ({ services, wording, clock }) => {
      const queue = await everyPage(services.approvals.list);
      printList(
        list,
        queue,
        {
          EMAIL: labelOf,
          NAME: (account) => account.name || '-',
          GROUPS: (account) => account.groups.join(',') || '-',
          'SIGNED UP': (account) => wording.relative(account.createdAt - clock()),
        },
        'Every account is approved.',
      );
    }),
  );

  addForAccount(user, 'approve', 'approve an account that signed up', async (account, { services }) => {
    await services.approvals.approve(account.id, COMMAND_LINE);
    console.log(
      account.isApproved ? `${labelOf(account)} is approved already.` : `Approved ${labelOf(account)}.`,
    );
  });

  addForAccount(user, 'decline', 'remove an account that is not approved', async (account, { services }) => {
    await services.approvals.decline(account.id, COMMAND_LINE);
    console.log(`Declined and removed ${labelOf(account)}.`);
  });
}
