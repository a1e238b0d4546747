import type { App, ProxiedApp } from '../../../auth/apps/app.js';
import { PROXIES, proxyConfig } from '../../../auth/apps/proxy-config.js';
import { RESERVED } from '../../gateway/app-host.js';
import { ButtonLink } from '../../ui/buttons.js';
import type { Element } from '../../ui/element.js';
import { Section } from '../../ui/layout.js';
import { Badges, Copyable, CopyButton, Fact, Facts, Notice } from '../../ui/parts.js';
import { useView } from '../../ui/view.js';
import { ConsolePage } from '../console-page.js';
import type { Candidates } from './app-form.js';

const PROXY_NAMES = { nginx: 'nginx', caddy: 'Caddy', traefik: 'Traefik' };

export function WhoMayEnter({ app, candidates }: { app: App; candidates: Candidates }): Element {
  const { t } = useView();
  const named = (kind: 'spaces' | 'keys'): string[] =>
    candidates[kind]
      .filter(({ id }) => app[kind].includes(id))
      .map(({ name }) => t(`apps.${kind}.named`, { name }));
  return (
    <Badges
      names={[
        ...(app.anyAccount ? [t('apps.anyAccount.short')] : app.groups),
        ...named('spaces'),
        ...named('keys'),
      ]}
    />
  );
}

function ConfigSection({ app, here }: { app: ProxiedApp; here: string }): Element {
  const view = useView();
  const proxy = PROXIES.find((name) => name === view.visit.query.text('proxy')) ?? 'nginx';
  const text = proxyConfig(proxy, app, view);
  const tabs = PROXIES.map((name) => (
    <a
      class={`button small ${name === proxy ? 'primary' : ''}`}
      href={`${here}?proxy=${name}#proxy-config`}
      aria-current={name === proxy ? 'true' : undefined}
    >
      {PROXY_NAMES[name]}
    </a>
  ));
  return (
    <Section title={view.t('apps.config')} lead={view.t('apps.config.lead')} action={tabs}>
      <div class="padded form">
        <textarea id="proxy-config" class="listing" readonly rows={16} aria-label={PROXY_NAMES[proxy]}>
          {text}
        </textarea>
        <div class="actions">
          <CopyButton target="proxy-config" />
        </div>
      </div>
    </Section>
  );
}

export function AppPage({ app, candidates }: { app: ProxiedApp; candidates: Candidates }): Element {
  const { t, path, config } = useView();
  const here = `${path('admin')}/apps/${app.id}`;
  const yesNo = (flag: boolean): string => t(flag ? 'value.yes' : 'value.no');
  return (
    <ConsolePage
      title={app.name}
      lead={<a href={`${app.url}/`}>{app.url}</a>}
      actions={[
        <ButtonLink href={`${here}/edit`} label={t('apps.edit')} />,
        <ButtonLink href={`${here}/remove`} label={t('apps.remove')} />,
      ]}
    >
      {new URL(app.url).hostname === new URL(config.url).hostname && (
        <Notice tone="warning">{t('apps.sharesHost')}</Notice>
      )}
      <Section title={t('apps.rules')}>
        <Facts>
          <Fact label={t('apps.who')}>
            <WhoMayEnter app={app} candidates={candidates} />
          </Fact>
          <Fact label={t('apps.mode')}>{t(`apps.mode.${app.mode}`)}</Fact>
          <Fact label={t('apps.publicPaths')}>
            <Badges names={app.publicPaths} />
          </Fact>
          <Fact label={t('apps.acceptSignedTokens')}>{yesNo(app.acceptSignedTokens)}</Fact>
          <Fact label={t('apps.allowPreflight')}>{yesNo(app.allowPreflight)}</Fact>
          <Fact label={t('apps.upstream')}>{app.upstream}</Fact>
        </Facts>
      </Section>
      <ConfigSection app={app} here={here} />
      <Section title={t('apps.links')} lead={t('apps.links.lead')}>
        <div class="padded form">
          <Copyable id="sign-in-url" label={t('action.signIn')} value={`${app.url}${RESERVED}sign-in`} />
          <Copyable id="sign-out-url" label={t('action.signOut')} value={`${app.url}${RESERVED}sign-out`} />
        </div>
      </Section>
    </ConsolePage>
  );
}
