import type { Link } from '../../auth/links/links.js';
import { ButtonLink } from '../ui/buttons.js';
import type { Element } from '../ui/element.js';
import { SharedLink } from '../ui/qr-code.js';
import { useView } from '../ui/view.js';
import { ConsolePage } from './console-page.js';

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
  return (
    <ConsolePage
      title={t('oneTimeLink.title')}
      lead={t('oneTimeLink.lead', { who, lifetime: wording.duration(link.lifetimeMs) })}
    >
      <div class="panel narrow padded form">
        <SharedLink label={t('oneTimeLink.link')} url={link.url} />
        <div class="actions">
          <ButtonLink href={backHref} look="primary" label={t('oneTimeLink.done')} />
        </div>
      </div>
    </ConsolePage>
  );
}
