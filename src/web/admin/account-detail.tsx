import type { Child } from 'hono/jsx';
import type { ApiKey } from '../../auth/api-keys/api-key.js';
import type { AccountAccess } from '../../auth/apps/account-access.js';
import type { AppPassword } from '../../auth/apps/passwords/app-password.js';
import type { AuditEntry } from '../../auth/core/audit/audit.js';
import type { Account } from '../../auth/core/people/account.js';
import { labelOf } from '../../auth/core/people/people.js';
import type { TwoStepStatus } from '../../auth/core/people/two-step-policy.js';
import type { Session } from '../../auth/core/sessions/store.js';
import { AppPasswordsSection } from '../account/app-passwords.js';
import type { MethodPages } from '../method-pages.js';
import { ButtonLink, PostButton } from '../ui/buttons.js';
import type { Element } from '../ui/element.js';
import { EmailAddress } from '../ui/email-address.js';
import { Section } from '../ui/layout.js';
import { Table } from '../ui/lists.js';
import { Badge, Badges, Fact, Facts, Notice, Time } from '../ui/parts.js';
import { useSessionColumns } from '../ui/session-columns.js';
import { TwoStepBadges } from '../ui/two-step.js';
import { useView } from '../ui/view.js';
import { AccountAppsSection } from './account-apps.js';
import { AuditTable } from './audit.js';
import { ConsolePage } from './console-page.js';
import { MadeKeysSection } from './keys.js';
import { ApprovalButtons } from './sign-ups.js';

export function AccountStatus({ account }: { account: Account }): Element {
  const { t } = useView();
  if (account.disabledAt === null && !account.isApproved)
    return <Badge tone="warning">{t('accounts.unapproved')}</Badge>;
  return account.disabledAt === null ? (
    <Badge tone="good">{t('accounts.active')}</Badge>
  ) : (
    <Badge tone="bad">{t('accounts.disabled')}</Badge>
  );
}

function Details({
  account,
  methods,
  twoStep,
  here,
}: {
  account: Account;
  methods: MethodPages[];
  twoStep: TwoStepStatus;
  here: string;
}): Element {
  const { t } = useView();
  return (
    <Section title={t('accounts.details')} action={<AccountStatus account={account} />}>
      <Facts>
        <Fact label={t('field.email')}>{account.email && <EmailAddress person={account} />}</Fact>
        <Fact label={t('field.username')}>{account.username}</Fact>
        {account.givenName && <Fact label={t('field.givenName')}>{account.givenName}</Fact>}
        {account.familyName && <Fact label={t('field.familyName')}>{account.familyName}</Fact>}
        <Fact label={t('account.groups')}>
          <Badges names={account.groups} />
        </Fact>
        {methods.map((method) => method.fact?.(account, 'console'))}
        <Fact
          label={t('twoStep.title')}
          action={
            twoStep.isEnrolled && (
              <ButtonLink href={`${here}/reset-two-step`} look="small" label={t('twoStep.reset')} />
            )
          }
        >
          <TwoStepBadges {...twoStep} />
        </Fact>
        <Fact label={t('accounts.lastSignIn')}>
          <Time at={account.lastSignInAt} />
        </Fact>
        <Fact label={t('accounts.created')}>
          <Time at={account.createdAt} />
        </Fact>
        {Object.keys(account.data).length > 0 && (
          <Fact label={t('accounts.data')}>
            <code>{JSON.stringify(account.data, null, 1)}</code>
          </Fact>
        )}
      </Facts>
    </Section>
  );
}

export function SessionsAndActivity({
  here,
  sessions,
  activity,
}: {
  here: string;
  sessions: Session[];
  activity: AuditEntry[];
}): Element {
  const { t, path } = useView();
  // Offered with no session too: an offline token or an unused link is not listed.
  const signOut = <ButtonLink href={`${here}/sign-out`} look="small" label={t('accounts.signOut')} />;
  return (
    <>
      <Section title={t('sessions.title')} action={signOut}>
        <Table
          items={sessions}
          columns={useSessionColumns(({ id }) => `${path('admin')}/sessions/${id}/revoke`)}
          empty={t('accounts.noSessions')}
        />
      </Section>
      <Section title={t('accounts.activity')}>
        <AuditTable entries={activity} />
      </Section>
    </>
  );
}

interface DetailProps {
  account: Account;
  sessions: Session[];
  methods: MethodPages[];
  credentials: Child;
  appPasswords: AppPassword[];
  access: AccountAccess[];
  keys: ApiKey[];
  twoStep: TwoStepStatus;
  lockedForMs: number;
  activity: AuditEntry[];
}

export function AccountDetailPage({
  account,
  sessions,
  methods,
  credentials,
  appPasswords,
  access,
  keys,
  twoStep,
  lockedForMs,
  activity,
}: DetailProps): Element {
  const { t, path, wording } = useView();
  const here = `${path('admin')}/accounts/${account.id}`;
  const isEnabled = account.disabledAt === null;
  const help = (
    <>
      {methods.map((method) => method.helpButton?.(account, here))}
      <ButtonLink href={`${here}/link`} look="small" label={t('accounts.oneTimeLink')} />
    </>
  );
  const danger = (
    <>
      {isEnabled ? (
        <ButtonLink href={`${here}/disable`} look="small" label={t('accounts.disable')} />
      ) : (
        <PostButton action={`${here}/enable`} look="small" label={t('accounts.enable')} />
      )}
      <ButtonLink href={`${here}/remove`} look="small" label={t('accounts.remove')} />
    </>
  );
  return (
    <ConsolePage
      title={account.name || labelOf(account)}
      actions={
        <>
          <ButtonLink href={`${here}/claims`} label={t('claims.title')} />
          <ButtonLink href={`${here}/edit`} label={t('action.edit')} />
        </>
      }
    >
      {lockedForMs > 0 && (
        <Notice
          tone="warning"
          action={<PostButton action={`${here}/unlock`} look="small" label={t('accounts.unlock')} />}
        >
          {t('accounts.locked', { wait: wording.wait(lockedForMs) })}
        </Notice>
      )}
      {!account.isApproved && (
        <Notice tone="warning" action={<ApprovalButtons account={account} />}>
          {t('accounts.unapproved.notice')}
        </Notice>
      )}
      <Details account={account} methods={methods} twoStep={twoStep} here={here} />
      <AccountAppsSection access={access} />
      {credentials}
      <AppPasswordsSection passwords={appPasswords} parentHref={here} />
      <MadeKeysSection keys={keys} />
      {isEnabled && <Section title={t('accounts.help')} lead={t('accounts.help.lead')} action={help} />}
      <SessionsAndActivity here={here} sessions={sessions} activity={activity} />
      <Section title={t('accounts.danger')} lead={t('accounts.danger.lead')} action={danger} />
    </ConsolePage>
  );
}
