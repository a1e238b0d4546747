import type { Child } from 'hono/jsx';
import { rpIdOf } from '../../../auth/methods/passkey/ceremonies.js';
import type { Kind, Passkey } from '../../../auth/methods/passkey/queries.js';
import { withQuery } from '../../../base/urls.js';
import { ButtonLink } from '../../ui/buttons.js';
import type { Element } from '../../ui/element.js';
import { Section } from '../../ui/layout.js';
import { type Column, Table } from '../../ui/lists.js';
import { Stacked, Time } from '../../ui/parts.js';
import { useView } from '../../ui/view.js';
import { KINDS } from './kinds.js';

interface PasskeysProps {
  kind: Kind;
  /** Whether the owner has first to turn on two-step sign-in. */
  needsTwoStep?: boolean;
  /** The page of their owner, under which the passkeys' own pages are. */
  parentHref: string;
  passkeys: Passkey[];
  /** Only its owner adds and renames a passkey. */
  isOwn?: boolean;
  /** Where removing one leads, if not to `parentHref`. */
  returnTo?: string;
}

export function PasskeysSection({
  kind,
  needsTwoStep,
  parentHref,
  passkeys,
  isOwn,
  returnTo,
}: PasskeysProps): Element | null {
  const { t, config } = useView();
  const { slug, name: words, isOn } = KINDS[kind];
  const isOffered = isOwn && isOn(config);
  if (passkeys.length === 0 && !isOffered) return null;

  const button = ({ id, name }: Passkey, page: string, label: string): Child => (
    <ButtonLink
      href={withQuery(`${parentHref}/${slug}/${id}/${page}`, { rd: returnTo })}
      look="small"
      label={label}
      about={name}
    />
  );
  const columns: Column<Passkey>[] = [
    {
      heading: t('field.name'),
      cell: ({ name, rpId }) => (
        <Stacked note={rpId !== rpIdOf(config) && t('passkeys.otherHost', { host: rpId })}>{name}</Stacked>
      ),
    },
    { heading: t('passkeys.added'), cell: ({ createdAt }) => <Time at={createdAt} /> },
    { heading: t('passkeys.lastUsed'), cell: ({ lastUsedAt }) => <Time at={lastUsedAt} /> },
    {
      cell: (passkey) => [
        isOwn && button(passkey, 'rename', t('passkeys.rename')),
        button(passkey, 'remove', t('passkeys.delete')),
      ],
    },
  ];
  return (
    <Section
      title={t(`${words}.title`)}
      lead={kind === 'securityKey' && !isOn(config) && t('securityKeys.off')}
      action={
        isOffered &&
        !needsTwoStep && (
          <ButtonLink href={`${parentHref}/${slug}/new`} look="small" label={t(`${words}.add`)} />
        )
      }
    >
      <Table
        items={passkeys}
        columns={columns}
        empty={t(needsTwoStep ? 'securityKeys.needsTwoStep' : `${words}.empty`)}
      />
    </Section>
  );
}
