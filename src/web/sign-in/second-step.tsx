import { labelOf } from '../../auth/core/people/people.js';
import { anyone } from '../http/guards.js';
import { json } from '../http/responses.js';
import { endpoint, form, type Route } from '../http/routes.js';
import type { Site } from '../site.js';
import { ButtonLink, Submit } from '../ui/buttons.js';
import type { Element } from '../ui/element.js';
import { Field, Form } from '../ui/forms.js';
import { CardPage } from '../ui/layout.js';
import { PasskeyButton, passkeyAnswerOf } from '../ui/passkey-button.js';
import { RefusalCard } from '../ui/refusal-card.js';
import { CodeField, EnrolPage, RecoveryCodesPage } from '../ui/two-step.js';
import { useView } from '../ui/view.js';
import { BackToSignIn } from './link-request.js';
import { destinationOf, enter, handOver, pendingToken } from './session-cookie.js';

/** Either kind of code works in either field. The two differ in wording, and in the keyboard that a phone shows. */
function CodePage({ who, hasKey }: { who: string; hasKey: boolean }): Element {
  const { t, path, visit } = useView();
  const isRecovery = visit.query.isTicked('recovery');
  const recoveryHref = `${path('secondStep')}?recovery=1`;
  return (
    <CardPage
      title={t('twoStep.ask.title')}
      lead={t(isRecovery ? 'twoStep.recovery.lead' : 'twoStep.ask.lead', { who })}
      below={<BackToSignIn />}
    >
      <Form action={isRecovery ? recoveryHref : undefined}>
        {isRecovery ? (
          <Field name="code" label={t('twoStep.recoveryCode')} inputmode="url" first isSecret />
        ) : (
          <CodeField first />
        )}
        <Submit label={t('action.signIn')} />
        {hasKey && <PasskeyButton kind="securityKey" ceremony="get" action={path('secondStep')} />}
        {!isRecovery && <ButtonLink href={recoveryHref} label={t('twoStep.useRecoveryCode')} />}
      </Form>
    </CardPage>
  );
}

export function secondStepRoutes({
  config,
  services: { secondStep, keyStep },
  urls,
  wording: { t },
}: Site): Route[] {
  const challenge = endpoint('POST', `${config.paths.secondStep}/options`, anyone, async (visit) =>
    json(await keyStep.begin(await pendingToken(visit), visit.browser)),
  );
  const pages = form(config.paths.secondStep, anyone, {
    async show(visit) {
      const pending = await pendingToken(visit);
      const { account, draft } = await secondStep.inspect(pending, visit.browser);
      const who = labelOf(account);
      return draft ? (
        <EnrolPage draft={draft} lead={t('twoStep.enrol.required', { who })} below={<BackToSignIn />} />
      ) : (
        <CodePage who={who} hasKey={await keyStep.isOffered(pending, visit.browser)} />
      );
    },
    async submit(visit) {
      const pending = await pendingToken(visit);
      const answer = passkeyAnswerOf(visit);
      if (answer.credential) return enter(visit, await keyStep.complete(pending, answer));
      const { session, recoveryCodes } = await secondStep.complete(
        pending,
        visit.form.text('code'),
        visit.browser,
      );
      if (recoveryCodes === undefined) return enter(visit, session);
      handOver(visit, session);
      return (
        <RecoveryCodesPage codes={recoveryCodes} nextHref={urls.origin + destinationOf(visit, session)} />
      );
    },
    refusalPage: (_visit, error) =>
      error.code === 'second_step_expired' ? (
        <RefusalCard error={error}>
          <ButtonLink href={urls.path('login')} look="primary" label={t('action.signIn')} />
        </RefusalCard>
      ) : undefined,
  });
  return [challenge, ...pages];
}
