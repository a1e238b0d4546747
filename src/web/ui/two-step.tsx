import type { Child } from 'hono/jsx';
import type { TwoStepStatus } from '../../auth/core/people/two-step-policy.js';
import type { TotpDraft } from '../../auth/core/two-step/enrolment.js';
import { ButtonLink, Submit } from './buttons.js';
import type { Element } from './element.js';
import { Field, Form, ReturnField } from './forms.js';
import { CardPage } from './layout.js';
import { Badge, CopyButton } from './parts.js';
import { QrCode } from './qr-code.js';
import { useView } from './view.js';

export function CodeField({ first }: { first?: boolean }): Element {
  return (
    <Field
      name="code"
      label={useView().t('twoStep.code')}
      autocomplete="one-time-code"
      inputmode="numeric"
      first={first}
      isSecret
    />
  );
}

export function TwoStepBadges({ isEnrolled, isRequired }: TwoStepStatus): Element {
  const { t } = useView();
  return (
    <span class="badges">
      <Badge tone={isEnrolled ? 'good' : 'plain'}>{t(isEnrolled ? 'twoStep.on' : 'twoStep.off')}</Badge>
      {isRequired && <Badge>{t('twoStep.required')}</Badge>}
    </span>
  );
}

/** Whole and in fours, since it may have to be typed into a phone. Apps ignore the spaces. */
function Seed({ seed }: { seed: string }): Element {
  return (
    <div class="field">
      <label for="seed">{useView().t('twoStep.seed')}</label>
      <div class="copyable">
        <textarea id="seed" class="codes seed" readonly rows={2}>
          {seed.replace(/.{4}(?!$)/g, '$& ')}
        </textarea>
        <CopyButton target="seed" />
      </div>
    </div>
  );
}

export function EnrolPage({ draft, lead, below }: { draft: TotpDraft; lead: string; below: Child }): Element {
  const { t } = useView();
  return (
    <CardPage title={t('twoStep.enrol.title')} lead={lead} below={below}>
      <div class="shared">
        <QrCode text={draft.uri} label={t('twoStep.qrCode')} />
        <Seed seed={draft.seed} />
      </div>
      <Form>
        <ReturnField />
        <CodeField />
        <Submit label={t('twoStep.turnOn')} />
      </Form>
    </CardPage>
  );
}

export function RecoveryCodesPage({ codes, nextHref }: { codes: string[]; nextHref: string }): Element {
  const { t } = useView();
  return (
    <CardPage title={t('recoveryCodes.save')} lead={t('recoveryCodes.save.lead')} isShownOnce>
      <textarea id="codes" class="codes" readonly rows={codes.length} aria-label={t('recoveryCodes.title')}>
        {codes.join('\n')}
      </textarea>
      <div class="actions">
        <CopyButton target="codes" />
        <ButtonLink href={nextHref} look="primary" label={t('recoveryCodes.saved')} />
      </div>
    </CardPage>
  );
}
