import type { Account } from '../../auth/core/people/account.js';
import { labelOf } from '../../auth/core/people/people.js';
import type { Page } from '../../base/paging.js';
import { admin } from '../http/guards.js';
import { page, type Route } from '../http/routes.js';
import type { Site } from '../site.js';
import { ButtonLink } from '../ui/buttons.js';
import type { Element } from '../ui/element.js';
import { type Column, List, listQueryOf } from '../ui/lists.js';
import { Badges, Stacked, Time } from '../ui/parts.js';
import { useView } from '../ui/view.js';
import { accountSubject } from './account-actions.js';
import { actionRoutes } from './actions.js';
import { ConsolePage } from './console-page.js';

export function ApprovalButtons({ account }: { account: Account }): Element {
  const { t, path } = useView();
  return (
    <>
      {(['approve', 'decline'] as const).map((action) => (
        <ButtonLink
          href={`${path('admin')}/accounts/${account.id}/${action}`}
          look="small"
          label={t(`signUps.${action}`)}
          about={labelOf(account)}
        />
      ))}
    </>
  );
}

function QueuePage({ queue }: { queue: Page<Account> }): Element {
  const { t, path, config } = useView();
  const columns: Column<Account>[] = [
    {
      // The address leads: it has been proved, and the name is whatever a stranger typed.
      heading: t('field.email'),
      cell: (account) => (
        <Stacked note={account.name}>
          <a href={`${path('admin')}/accounts/${account.id}`}>{labelOf(account)}</a>
        </Stacked>
      ),
    },
    { heading: t('field.username'), cell: ({ username }) => username },
    { heading: t('account.groups'), cell: ({ groups }) => <Badges names={groups} /> },
    { heading: t('signUps.when'), cell: ({ createdAt }) => <Time at={createdAt} /> },
    { cell: (account) => <ApprovalButtons account={account} /> },
  ];
  return (
    <ConsolePage title={t('signUps.title')} lead={t(`signUps.mode.${config.signUp.mode}`)}>
      <List page={queue} columns={columns} searchLabel={t('signUps.search')} empty={t('signUps.empty')} />
    </ConsolePage>
  );
}

export function signUpQueueRoutes(site: Site): Route[] {
  const { approvals } = site.services;
  const path = `${site.config.paths.admin}/sign-ups`;
  const queueHref = (): string => site.urls.prefix + path;
  return [
    page(path, admin, async (visit) => <QueuePage queue={await approvals.list(listQueryOf(visit))} />),
    ...actionRoutes(
      { ...accountSubject(site), href: queueHref, listHref: queueHref },
      {
        approve: {
          words: 'signUps.approve',
          run: ({ id }, actor) => approvals.approve(id, actor),
          done: 'approved',
        },
        decline: {
          words: 'signUps.decline',
          isDestructive: true,
          run: ({ id }, actor) => approvals.decline(id, actor),
          done: 'accountRemoved',
        },
      },
    ),
  ];
}
