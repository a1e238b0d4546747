import type { ProxiedApp } from '../../auth/apps/app.js';
import type { AppPassword } from '../../auth/apps/passwords/app-password.js';
import { takesAppPasswords } from '../../auth/apps/passwords/app-passwords.js';
import { actorOf, labelOf } from '../../auth/core/people/people.js';
import { account, recent } from '../http/guards.js';
import { redirect } from '../http/responses.js';
import { form, type Route } from '../http/routes.js';
import type { Site } from '../site.js';
import { ButtonLink } from '../ui/buttons.js';
import type { Element } from '../ui/element.js';
import { Field, Select } from '../ui/forms.js';
import { CardPage, Section } from '../ui/layout.js';
import { type Column, Table } from '../ui/lists.js';
import { settingsHref } from '../ui/own-pages.js';
import { Copyable, Stacked, Time } from '../ui/parts.js';
import { QuestionPage } from '../ui/question.js';
import { useView } from '../ui/view.js';

interface SectionProps {
  passwords: AppPassword[];
  /** The account's own page, or its page in the console. */
  parentHref: string;
  mayAdd?: boolean;
}

export function AppPasswordsSection({ passwords, parentHref, mayAdd }: SectionProps): Element | null {
  const { t } = useView();
  if (passwords.length === 0 && !mayAdd) return null;
  const base = `${parentHref}/app-passwords`;
  const columns: Column<AppPassword>[] = [
    { heading: t('field.name'), cell: ({ name, app }) => <Stacked note={app.name}>{name}</Stacked> },
    { heading: t('appPasswords.created'), cell: ({ createdAt }) => <Time at={createdAt} /> },
    { heading: t('appPasswords.lastUsed'), cell: ({ lastUsedAt }) => <Time at={lastUsedAt} /> },
    {
      cell: ({ id, name }) => (
        <ButtonLink
          href={`${base}/${id}/revoke`}
          look="small"
          label={t('appPasswords.revoke.short')}
          about={name}
        />
      ),
    },
  ];
  const add = mayAdd && <ButtonLink href={`${base}/new`} look="small" label={t('appPasswords.add')} />;
  return (
    <Section title={t('appPasswords.title')} action={add}>
      <Table items={passwords} columns={columns} empty={t('appPasswords.empty')} />
    </Section>
  );
}

function NewPage({ apps }: { apps: ProxiedApp[] }): Element {
  const { t, urls } = useView();
  const title = t('appPasswords.add');
  if (apps.length === 0) {
    return (
      <CardPage title={title} lead={t('appPasswords.add.none')}>
        <div class="form">
          <ButtonLink href={settingsHref(urls)} look="primary" label={t('account.title')} />
        </div>
      </CardPage>
    );
  }
  return (
    <QuestionPage title={title} lead={t('appPasswords.add.lead')} cancelHref={settingsHref(urls)}>
      <Select name="app" label={t('appPasswords.app')} options={apps.map(({ id, name }) => [id, name])} />
      <Field name="name" label={t('field.name')} hint={t('appPasswords.name.hint')} first />
    </QuestionPage>
  );
}

function MadePage({
  app,
  username,
  password,
}: {
  app: ProxiedApp;
  username: string;
  password: string;
}): Element {
  const { t, urls } = useView();
  return (
    <CardPage
      title={t('appPasswords.made', { app: app.name })}
      lead={t('appPasswords.made.lead')}
      isShownOnce
    >
      <div class="form">
        <Copyable id="server" label={t('appPasswords.server')} value={app.url} />
        <Copyable id="username" label={t('field.username')} value={username} />
        <Copyable label={t('field.password')} value={password} />
        <ButtonLink href={settingsHref(urls)} look="primary" label={t('oneTimeLink.done')} />
      </div>
    </CardPage>
  );
}

/** Making one needs a recent sign-in. Revoking only takes access away, so it does not. */
export function appPasswordRoutes({
  config,
  services: { apps, appPasswords },
  urls,
  wording: { t },
}: Site): Route[] {
  const base = `${config.paths.account}/app-passwords`;
  return [
    ...form(`${base}/new`, recent(account), {
      show: async (_visit, { principal }) => (
        <NewPage apps={(await apps.openTo(principal)).filter(takesAppPasswords)} />
      ),
      async submit({ form, requester }, signedIn) {
        const made = await appPasswords.add(
          signedIn,
          { appId: form.text('app'), name: form.text('name') },
          requester,
        );
        return <MadePage {...made} username={signedIn.principal.username ?? labelOf(signedIn.principal)} />;
      },
    }),

    ...form(`${base}/{id}/revoke`, account, {
      async show(visit, { principal }) {
        const { name, app } = await appPasswords.get(principal.id, visit.param('id'));
        return (
          <QuestionPage
            title={t('appPasswords.revoke')}
            lead={t('appPasswords.revoke.lead', { name, app: app.name })}
            isDestructive
            cancelHref={settingsHref(urls)}
          />
        );
      },
      async submit(visit, { principal }) {
        await appPasswords.revoke(principal.id, visit.param('id'), actorOf(principal, visit.requester));
        return redirect(visit, urls.path('account'), 'appPasswordRevoked');
      },
    }),
  ];
}
