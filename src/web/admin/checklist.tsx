import { actorOf } from '../../auth/core/people/people.js';
import { isMessageKey } from '../../base/messages/catalogue.js';
import { type Progress, STEPS, type Step } from '../../upkeep/checklist.js';
import type { Finding } from '../../upkeep/doctor/finding.js';
import { admin, recent } from '../http/guards.js';
import { redirect } from '../http/responses.js';
import { form, type Route } from '../http/routes.js';
import type { Site } from '../site.js';
import { ButtonLink, Submit } from '../ui/buttons.js';
import type { Element } from '../ui/element.js';
import { Form } from '../ui/forms.js';
import { Section } from '../ui/layout.js';
import { Badge, Stacked } from '../ui/parts.js';
import { useView } from '../ui/view.js';
import { ConsoleFormPage, ConsolePage } from './console-page.js';

const TONES = { ok: 'good', warning: 'warning', failed: 'bad' } as const;

function Findings({ findings }: { findings: Finding[] }): Element {
  const { t } = useView();
  const nameOf = (check: string): string => {
    const key = `checks.name.${check}`;
    return isMessageKey(key) ? t(key) : check;
  };
  return (
    <ul class="checklist">
      {findings.map(({ check, status, message }) => (
        <li>
          <Badge tone={TONES[status]}>{t(`checks.status.${status}`)}</Badge>
          <Stacked note={message}>{nameOf(check)}</Stacked>
        </li>
      ))}
    </ul>
  );
}

/** The public URL and a backup are not made in a browser. */
function StepButton({ step }: { step: Step }): Element | null {
  const { t, path } = useView();
  if (step === 'url' || step === 'backup') return null;
  const href = {
    mail: `${path('admin')}/settings/mail`,
    app: `${path('admin')}/apps/new`,
    invite: `${path('admin')}/invites/new`,
    secondFactor: `${path('account')}/two-step`,
  }[step];
  return (
    <ButtonLink
      href={href}
      look="small"
      label={t(`checklist.${step}.action`)}
      about={`(${t(`checklist.${step}`)})`}
    />
  );
}

export function Checklist({ done, findings }: Progress): Element {
  const { t, path, config } = useView();
  const actions = [
    <ButtonLink href={`${path('admin')}/checks`} look="small" label={t('checks.run')} />,
    <ButtonLink href={`${path('admin')}/checklist/dismiss`} look="small" label={t('checklist.dismiss')} />,
  ];
  const count = { done: STEPS.filter((step) => done[step]).length, total: STEPS.length };
  return (
    <Section title={t('checklist.title')} lead={t('checklist.progress', count)} action={actions}>
      <ol class="checklist">
        {STEPS.map((step) => (
          <li>
            <Badge tone={done[step] ? 'good' : 'plain'}>
              {t(done[step] ? 'checklist.done' : 'checklist.todo')}
            </Badge>
            <Stacked note={!done[step] && t(`checklist.${step}.hint`, { url: config.url })}>
              {t(`checklist.${step}`)}
            </Stacked>
            {!done[step] && <StepButton step={step} />}
          </li>
        ))}
      </ol>
      {findings.length > 0 && <Findings findings={findings} />}
    </Section>
  );
}

/** The checks that contact other servers may take a minute, so they wait to be asked for. */
function ChecksPage({ findings }: { findings: Finding[] }): Element {
  const { t } = useView();
  return (
    <ConsolePage title={t('checks.title')} lead={t('checks.lead')}>
      <div class="panel">
        <Findings findings={findings} />
      </div>
      <Form>
        <input type="hidden" name="contact" value="1" />
        <p class="quiet">{t('checks.contact.hint')}</p>
        <div class="actions">
          <Submit label={t('checks.contact')} />
        </div>
      </Form>
    </ConsolePage>
  );
}

export function checklistRoutes({ config, services: { checklist }, urls, wording: { t } }: Site): Route[] {
  const parentHref = urls.path('admin');
  return [
    ...form(`${config.paths.admin}/checklist/dismiss`, recent(admin), {
      show: () => (
        <ConsoleFormPage
          title={t('checklist.dismiss.title')}
          lead={t('checklist.dismiss.lead')}
          submit={t('checklist.dismiss')}
          cancelHref={parentHref}
        />
      ),
      async submit(visit, { principal }) {
        await checklist.dismiss(actorOf(principal, visit.requester));
        return redirect(visit, parentHref);
      },
    }),

    ...form(`${config.paths.admin}/checks`, recent(admin), {
      show: async () => <ChecksPage findings={await checklist.examineQuietly()} />,
      submit: async ({ form }) => (
        <ChecksPage
          findings={await (form.isTicked('contact') ? checklist.examine() : checklist.examineQuietly())}
        />
      ),
    }),
  ];
}
