import type { RefusalPage } from '../http/routes.js';
import type { Visit } from '../http/visit.js';
import { ButtonLink, Submit } from '../ui/buttons.js';
import type { Element } from '../ui/element.js';
import { Checkbox, Form } from '../ui/forms.js';
import { CardPage } from '../ui/layout.js';
import { isDeadLink, RefusalCard } from '../ui/refusal-card.js';
import { useView } from '../ui/view.js';

/** Mail scanners open links but press no buttons, so the link is spent by this page's POST. */
export function ConfirmSignInPage({ title, who }: { title: string; who: string }): Element {
  const { t } = useView();
  return (
    <CardPage title={title} lead={t('link.lead', { who })}>
      <Form>
        <Checkbox name="remember" label={t('field.remember')} />
        <Submit label={t('action.signIn')} />
      </Form>
    </CardPage>
  );
}

/** Only with `links.confirm: false`, and never on HEAD. */
export function signsInOnOpening({ site, request }: Visit): boolean {
  return !site.config.links.confirm && request.method === 'GET';
}

/** The pages for an unknown, a used and an expired link, each with the way to a new one. */
export function offering(href: string, label: string, advice?: string): RefusalPage {
  return (_visit, error) =>
    isDeadLink(error) ? (
      <RefusalCard error={error}>
        {advice && <p class="quiet">{advice}</p>}
        <ButtonLink href={href} look="primary" label={label} />
      </RefusalCard>
    ) : undefined;
}
