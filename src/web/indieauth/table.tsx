import type { Website } from '../../auth/indieauth/queries.js';
import { ButtonLink } from '../ui/buttons.js';
import type { Element } from '../ui/element.js';
import { Section } from '../ui/layout.js';
import { type Column, Table } from '../ui/lists.js';
import { Stacked, Time } from '../ui/parts.js';
import { useView } from '../ui/view.js';

/** `home` is the page of their account, under which the websites' own pages are. */
export function WebsitesSection({ home, websites }: { home: string; websites: Website[] }): Element | null {
  const { t, config, services } = useView();
  const { isFromSetting } = services.websites;
  const canAdd = config.methods.indieAuth;
  if (websites.length === 0 && !canAdd) return null;

  const columns: Column<Website>[] = [
    {
      heading: t('field.website'),
      cell: (website) => (
        <Stacked note={isFromSetting(website) && t('websites.fromSetting')}>{website.url}</Stacked>
      ),
    },
    { heading: t('websites.linked'), cell: ({ createdAt }) => <Time at={createdAt} /> },
    {
      cell: (website) =>
        !isFromSetting(website) && (
          <ButtonLink
            href={`${home}/websites/${website.id}/unlink`}
            look="small"
            label={t('websites.delete')}
            about={website.url}
          />
        ),
    },
  ];
  return (
    <Section
      title={t('websites.title')}
      action={canAdd && <ButtonLink href={`${home}/websites/new`} look="small" label={t('websites.link')} />}
    >
      <Table items={websites} columns={columns} empty={t('websites.empty')} />
    </Section>
  );
}
