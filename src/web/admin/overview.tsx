import { DAY_MS } from '../../base/clock.js';
import { admin } from '../http/guards.js';
import { page, type Route } from '../http/routes.js';
import { type MethodPages, welcomesOf } from '../method-pages.js';
import type { Site } from '../site.js';
import { ButtonLink } from '../ui/buttons.js';
import type { Element } from '../ui/element.js';
import { Section } from '../ui/layout.js';
import { Notice } from '../ui/parts.js';
import { useView } from '../ui/view.js';
import { AuditTable } from './audit.js';
import { byDay, Chart } from './chart.js';
import { Checklist } from './checklist.js';
import { ConsolePage } from './console-page.js';

const DAYS_SHOWN = 14;

function Warnings({
  mail,
  hasChecklist,
}: {
  mail: { waiting: number; troubled: number };
  hasChecklist: boolean;
}): Element {
  const { t, path, services, requesters } = useView();
  const address = requesters.untrustedProxy();
  const openMail = <ButtonLink href={`${path('admin')}/mail`} look="small" label={t('overview.openMail')} />;
  return (
    <>
      {address && <Notice tone="warning">{t('overview.untrustedProxy', { address })}</Notice>}
      {/* The checklist says already that mail is held. */}
      {!services.outbox.hasTransport && (mail.waiting > 0 || !hasChecklist) && (
        <Notice tone={mail.waiting > 0 ? 'warning' : 'plain'} action={openMail}>
          {t('overview.mailHeld', { count: mail.waiting })}
        </Notice>
      )}
      {mail.troubled > 0 && (
        <Notice tone="bad" action={openMail}>
          {t('overview.mailTrouble', { count: mail.troubled })}
        </Notice>
      )}
    </>
  );
}

function Unapproved({ count }: { count: number }): Element | null {
  const { t, path } = useView();
  if (count === 0) return null;
  const open = (
    <ButtonLink href={`${path('admin')}/sign-ups`} look="small" label={t('overview.openSignUps')} />
  );
  return (
    <Notice tone="plain" action={open}>
      {t('overview.unapproved', { count })}
    </Notice>
  );
}

function Figure({ label, value, screen }: { label: string; value: number; screen: string }): Element {
  const { path, wording } = useView();
  return (
    <a class="panel figure" href={`${path('admin')}/${screen}`}>
      <span>{label}</span>
      <strong>{wording.number(value)}</strong>
    </a>
  );
}

export function overviewRoutes(
  { config, clock, services, urls, wording }: Site,
  methods: MethodPages[],
): Route[] {
  const { accounts, audit, outbox, sessions } = services;
  const { t } = wording;
  return [
    page(config.paths.admin, admin, async (_visit, signedIn) => {
      const progress = await services.checklist.progressOf(signedIn.principal.id);
      const now = clock();
      const days = byDay(await audit.signInsSince(now - (DAYS_SHOWN + 1) * DAY_MS), now, DAYS_SHOWN, wording);
      const total = (kind: 'succeeded' | 'failed'): number => days.reduce((sum, day) => sum + day[kind], 0);
      const legend = [
        <span class="key succeeded">{t('overview.signIns')}</span>,
        <span class="key failed">{t('overview.failures')}</span>,
      ];
      const period = { days: DAYS_SHOWN };
      return (
        <ConsolePage title={t('overview.title')}>
          {await welcomesOf(methods, signedIn, urls.path('admin'))}
          <Warnings mail={await outbox.summarise()} hasChecklist={progress !== null} />
          <Unapproved count={await services.approvals.count()} />
          {progress && <Checklist {...progress} />}
          {await Promise.all(methods.map((method) => method.warning?.()))}
          <div class="figures">
            <Figure label={t('overview.accounts')} value={await accounts.count()} screen="accounts" />
            <Figure label={t('overview.sessions')} value={await sessions.count()} screen="sessions" />
            <Figure
              label={t('overview.signIns.period', period)}
              value={total('succeeded')}
              screen="audit?event=sign_in.succeeded"
            />
            <Figure
              label={t('overview.failures.period', period)}
              value={total('failed')}
              screen="audit?event=sign_in.failed"
            />
          </div>
          <Section title={t('overview.chart')} action={legend}>
            <Chart days={days} />
          </Section>
          <Section
            title={t('overview.recent')}
            action={
              <ButtonLink
                href={`${urls.path('admin')}/audit`}
                look="small"
                label={t('overview.allActivity')}
              />
            }
          >
            <AuditTable entries={(await audit.list({ pageSize: 5 })).items} />
          </Section>
        </ConsolePage>
      );
    }),
  ];
}
