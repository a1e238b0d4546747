import type { App } from '../../auth/apps/app.js';
import { RESERVED } from '../gateway/app-host.js';
import type { Element } from '../ui/element.js';
import { Section } from '../ui/layout.js';
import { useView } from '../ui/view.js';

/** The apps that a person may open. An optional one would not ask who they are, so its link does. */
export function AppsSection({ apps }: { apps: App[] }): Element | null {
  const { t } = useView();
  if (apps.length === 0) return null;
  return (
    <Section title={t('account.apps')}>
      <div class="tiles">
        {apps.map(({ name, url, mode }) => (
          <a class="stacked" href={mode === 'optional' ? `${url}${RESERVED}sign-in` : `${url}/`}>
            <strong>{name}</strong>
            <small>{new URL(url).host}</small>
          </a>
        ))}
      </div>
    </Section>
  );
}
