import { actorOf } from '../../../auth/core/people/people.js';
import { relayFieldsOf, smtpUrlFrom } from '../../../auth/settings/relay.js';
import type { Changes } from '../../../auth/settings/settings.js';
import type { Config } from '../../../base/config/schema.js';
import { TRANSPORTS } from '../../../base/config/storable.js';
import { PosternError } from '../../../base/errors.js';
import { senderOf } from '../../../mail/domain.js';
import type { Fields } from '../../http/form.js';
import { admin, recent } from '../../http/guards.js';
import { redirect } from '../../http/responses.js';
import { form, type Route } from '../../http/routes.js';
import type { Site } from '../../site.js';
import { ButtonLink } from '../../ui/buttons.js';
import type { Element } from '../../ui/element.js';
import { Field, Select } from '../../ui/forms.js';
import { Facts } from '../../ui/parts.js';
import { useView } from '../../ui/view.js';
import { ConsoleFormPage } from '../console-page.js';
import { SettingFact, type SettingsSection, UnlessLocked } from './section.js';

const KINDS = ['smtp', 'resend', 'none'] as const;

function useTransportWords(): string {
  const { t, config, services } = useView();
  const { smtpUrl, resendApiKey } = config.mail;
  if (!services.outbox.hasTransport) return t('settings.transport.none');
  if (smtpUrl === undefined) return t(resendApiKey ? 'settings.transport.resend' : 'settings.transport.host');
  const { host, port } = relayFieldsOf(smtpUrl);
  return `${host}:${port}`;
}

function Summary(): Element {
  const { t, config } = useView();
  return (
    <Facts>
      <SettingFact name="mail.smtpUrl" label={t('settings.transport')}>
        {useTransportWords()}
      </SettingFact>
      <SettingFact name="mail.from" label={t('settings.from')}>
        {senderOf(config)}
      </SettingFact>
    </Facts>
  );
}

/** A style rule hides the fields of the transports that are not chosen. */
function TransportInputs(): Element {
  const { t, config } = useView();
  const { smtpUrl, resendApiKey } = config.mail;
  const relay = smtpUrl === undefined ? undefined : relayFieldsOf(smtpUrl);
  return (
    <>
      <Select
        name="transport"
        label={t('settings.transport')}
        options={KINDS.map((kind) => [kind, t(`settings.transport.${kind}`)])}
        value={resendApiKey ? 'resend' : 'smtp'}
      />
      <div class="form" data-transport="smtp">
        <Field
          name="host"
          label={t('settings.host')}
          hint={t('settings.host.hint')}
          value={relay?.host}
          inputmode="url"
        />
        <Select
          name="security"
          label={t('settings.security')}
          options={[
            ['starttls', t('settings.security.starttls')],
            ['tls', t('settings.security.tls')],
          ]}
          value={relay?.hasImplicitTls ? 'tls' : 'starttls'}
        />
        <Field
          name="port"
          label={t('settings.port')}
          hint={t('settings.port.hint')}
          value={relay?.port}
          inputmode="numeric"
          optional
        />
        <Field name="user" label={t('settings.user')} value={relay?.user} isCode optional />
        {/* "new-password" keeps browsers from filling in the administrator's own. */}
        <Field
          name="smtpPassword"
          type="password"
          autocomplete="new-password"
          label={t('settings.password')}
          hint={relay?.user && t('settings.password.kept')}
          optional
        />
      </div>
      <div class="form" data-transport="resend">
        <Field
          name="mail.resendApiKey"
          type="password"
          autocomplete="new-password"
          label={t('settings.resendKey')}
          hint={resendApiKey && t('settings.resendKey.kept')}
        />
      </div>
    </>
  );
}

function Inputs(): Element {
  const { t, config } = useView();
  return (
    <>
      <UnlessLocked name="mail.smtpUrl" label={t('settings.transport')} shown={useTransportWords()}>
        <TransportInputs />
      </UnlessLocked>
      <UnlessLocked name="mail.from" label={t('settings.from')} shown={senderOf(config)}>
        <Field
          name="mail.from"
          label={t('settings.from')}
          hint={t('settings.from.hint', {
            sender: senderOf({ ...config, mail: { ...config.mail, from: undefined } }),
          })}
          value={config.mail.from}
          isCode
          optional
        />
      </UnlessLocked>
    </>
  );
}

function readTransport(form: Fields, { smtpUrl, resendApiKey }: Config['mail']): Changes {
  const none = { 'mail.smtpUrl': undefined, 'mail.resendApiKey': undefined };
  switch (form.text('transport')) {
    case 'none':
      return none;
    case 'resend': {
      const key = form.text('mail.resendApiKey').trim() || resendApiKey;
      if (key === undefined) throw new PosternError('field_required', { field: 'mail.resendApiKey' });
      return { ...none, 'mail.resendApiKey': key };
    }
    case 'smtp': {
      const relay = {
        host: form.text('host'),
        port: form.text('port'),
        hasImplicitTls: form.text('security') === 'tls',
        user: form.text('user'),
      };
      return { ...none, 'mail.smtpUrl': smtpUrlFrom(relay, form.text('smtpPassword'), smtpUrl) };
    }
    default:
      throw new PosternError('field_required', { field: 'transport' });
  }
}

function TestButton(): Element | null {
  const { t, path, services } = useView();
  if (!services.outbox.hasTransport) return null;
  return <ButtonLink href={`${path('admin')}/settings/mail/test`} look="small" label={t('settings.test')} />;
}

export const mail: SettingsSection = {
  slug: 'mail',
  title: 'settings.mail',
  lead: 'settings.mail.lead',
  names: [...TRANSPORTS, 'mail.from'],
  Summary,
  Action: TestButton,
  fields: () => <Inputs />,
  read: (form, { config, services }) => ({
    ...(!services.settings.locks.has('mail.smtpUrl') && readTransport(form, config.mail)),
    'mail.from': form.text('mail.from').trim() || undefined,
  }),
};

export function testMailRoutes({ config, services: { settings }, urls, wording: { t } }: Site): Route[] {
  const parentHref = `${urls.path('admin')}/settings`;

  return form(`${config.paths.admin}/settings/mail/test`, recent(admin), {
    show: (_visit, { principal }) => (
      <ConsoleFormPage
        title={t('settings.test')}
        lead={t('settings.test.lead')}
        cancelHref={parentHref}
        actions={<ButtonLink href={`${parentHref}/mail`} label={t('settings.test.change')} />}
      >
        <Field name="email" type="email" label={t('field.email')} value={principal.email} />
      </ConsoleFormPage>
    ),
    async submit(visit, { principal }) {
      await settings.sendTestMail(visit.form.text('email'), actorOf(principal, visit.requester));
      return redirect(visit, parentHref, 'testMailSent');
    },
  });
}
