import type { Link } from '../../auth/core/links/links.js';
import { isLoopbackHost } from '../../base/network.js';
import { ButtonLink } from '../ui/buttons.js';
import type { Element } from '../ui/element.js';
import { Notice } from '../ui/parts.js';
import { SharedLink } from '../ui/qr-code.js';
import { useView } from '../ui/view.js';
import { ConsolePage } from './console-page.js';

export function SharedLinkPage({
  title,
  lead,
  url,
  backHref,
}: Record<'title' | 'lead' | 'url' | 'backHref', string>): Element {
  const { t } = useView();
  return (
    <ConsolePage title={title} lead={lead}>
      <div class="panel narrow padded form">
        {isLoopbackHost(new URL(url).hostname) && <Notice tone="warning">{t('oneTimeLink.local')}</Notice>}
        <SharedLink label={t('oneTimeLink.link')} url={url} />
        <div class="actions">
          <ButtonLink href={backHref} look="primary" label={t('oneTimeLink.done')} />
        </div>
      </div>
    </ConsolePage>
  );
}

export function OneTimeLinkPage({
  link,
  who,
  backHref,
}: {
  link: Link;
  who: string;
  backHref: string;
}): Element {
  const { t, wording } = useView();
  const lead = t('oneTimeLink.lead', { who, lifetime: wording.duration(link.lifetimeMs) });
  return <SharedLinkPage title={t('oneTimeLink.title')} lead={lead} url={link.url} backHref={backHref} />;
}
