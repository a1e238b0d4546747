import type { ProxiedApp } from '../../../auth/apps/app.js';
import { CONFIG_FORMATS, proxyConfig } from '../../../auth/apps/proxy-config.js';
import { hasCode } from '../../../base/errors.js';
import { withQuery } from '../../../base/urls.js';
import { Submit } from '../../ui/buttons.js';
import type { Element } from '../../ui/element.js';
import { Checkbox, Field } from '../../ui/forms.js';
import { Section } from '../../ui/layout.js';
import { CopyButton, Notice } from '../../ui/parts.js';
import { useView } from '../../ui/view.js';

const NAMES = { nginx: 'nginx', caddy: 'Caddy', traefik: 'Traefik', 'traefik-labels': 'Traefik labels' };

function Listing({ label, write }: { label: string; write(): string }): Element {
  const { t } = useView();
  try {
    return (
      <div class="form">
        <textarea id="proxy-config" class="listing" readonly rows={16} aria-label={label}>
          {write()}
        </textarea>
        <div class="actions">
          <CopyButton target="proxy-config" />
        </div>
      </div>
    );
  } catch (error) {
    if (!hasCode(error, 'postern_address_invalid')) throw error;
    return (
      <div id="proxy-config">
        <Notice tone="warning">{t('error.postern_address_invalid')}</Notice>
      </div>
    );
  }
}

export function ConfigSection({ app, here }: { app: ProxiedApp; here: string }): Element {
  const view = useView();
  const { t, visit } = view;
  const format = CONFIG_FORMATS.find((name) => name === visit.query.text('proxy')) ?? 'nginx';
  const postern = visit.query.text('postern') || undefined;
  const securityHeaders = visit.query.isTicked('security_headers');
  const chosen = { postern, security_headers: securityHeaders ? 'on' : undefined };
  const tabs = CONFIG_FORMATS.map((name) => (
    <a
      class={`button small ${name === format ? 'primary' : ''}`}
      href={`${withQuery(here, { proxy: name, ...chosen })}#proxy-config`}
      aria-current={name === format ? 'true' : undefined}
    >
      {NAMES[name]}
    </a>
  ));
  return (
    <Section title={t('apps.config')} lead={t('apps.config.lead')} action={tabs}>
      <div class="padded form">
        <p>{t(`apps.paste.${format}`)}</p>
        <Listing
          label={NAMES[format]}
          write={() => proxyConfig(format, app, view, { postern, securityHeaders })}
        />
        <form class="form" action={`${here}#proxy-config`}>
          <input type="hidden" name="proxy" value={format} />
          <Field
            name="postern"
            label={t('apps.config.postern')}
            hint={t('apps.config.postern.hint')}
            value={postern}
            optional
          />
          <Checkbox
            name="security_headers"
            label={t('apps.config.headers')}
            hint={t('apps.config.headers.hint')}
            checked={securityHeaders}
          />
          <div class="actions">
            <Submit look="plain" label={t('apps.config.update')} />
          </div>
        </form>
      </div>
    </Section>
  );
}
