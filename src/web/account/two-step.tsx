import type { TwoStepSummary } from '../../auth/core/two-step/enrolment.js';
import { account, recent } from '../http/guards.js';
import { redirect } from '../http/responses.js';
import { returnAddressOf } from '../http/return-address.js';
import { form, type Route } from '../http/routes.js';
import type { Site } from '../site.js';
import { ButtonLink } from '../ui/buttons.js';
import type { Element } from '../ui/element.js';
import { settingsHref } from '../ui/own-pages.js';
import { Fact } from '../ui/parts.js';
import { QuestionPage } from '../ui/question.js';
import { EnrolPage, RecoveryCodesPage, TwoStepBadges } from '../ui/two-step.js';
import { useView } from '../ui/view.js';

export function TwoStepFacts({ isEnrolled, isRequired, recoveryCodesLeft }: TwoStepSummary): Element {
  const { t, path } = useView();
  const base = `${path('account')}/two-step`;
  const button = (href: string, label: string, about: string): Element => (
    <ButtonLink href={href} look="small" label={label} about={about} />
  );
  const toggle = isEnrolled
    ? !isRequired && button(`${base}/off`, t('twoStep.turnOff'), t('twoStep.title'))
    : button(base, t('twoStep.turnOn'), t('twoStep.title'));
  return (
    <>
      <Fact label={t('twoStep.title')} action={toggle}>
        <TwoStepBadges isEnrolled={isEnrolled} isRequired={isRequired} />
      </Fact>
      {isEnrolled && (
        <Fact
          label={t('recoveryCodes.title')}
          action={button(`${base}/codes`, t('recoveryCodes.renew'), t('recoveryCodes.title'))}
        >
          {t('recoveryCodes.left', { count: recoveryCodesLeft })}
        </Fact>
      )}
    </>
  );
}

export function twoStepRoutes({ config, services: { twoStep }, urls, wording: { t } }: Site): Route[] {
  const base = `${config.paths.account}/two-step`;
  const parentHref = urls.path('account');

  return [
    ...form(base, recent(account), {
      show: async (_visit, signedIn) => (
        <EnrolPage
          draft={await twoStep.beginEnrolling(signedIn)}
          lead={t('twoStep.enrol.lead')}
          below={<a href={settingsHref(urls)}>{t('action.cancel')}</a>}
        />
      ),
      submit: async (visit, signedIn) => (
        <RecoveryCodesPage
          codes={await twoStep.enrol(signedIn, visit.form.text('code'), visit.requester)}
          nextHref={returnAddressOf(visit) ?? settingsHref(urls)}
        />
      ),
    }),

    ...form(`${base}/codes`, recent(account), {
      show: () => (
        <QuestionPage
          title={t('recoveryCodes.renew.title')}
          lead={t('recoveryCodes.renew.lead')}
          submit={t('recoveryCodes.renew')}
          cancelHref={settingsHref(urls)}
        />
      ),
      submit: async (visit, signedIn) => (
        <RecoveryCodesPage
          codes={await twoStep.renewRecoveryCodes(signedIn, visit.requester)}
          nextHref={settingsHref(urls)}
        />
      ),
    }),

    ...form(`${base}/off`, recent(account), {
      show: () => (
        <QuestionPage
          title={t('twoStep.turnOff.title')}
          lead={[
            t('twoStep.turnOff.lead'),
            ...(config.twoStep.securityKeys ? [t('securityKeys.goWithTwoStep')] : []),
          ].join(' ')}
          submit={t('twoStep.turnOff')}
          isDestructive
          cancelHref={settingsHref(urls)}
        />
      ),
      async submit(visit, signedIn) {
        await twoStep.turnOff(signedIn, visit.requester);
        return redirect(visit, parentHref, 'twoStepOff');
      },
    }),
  ];
}
