import { withQuery } from '../../base/urls.js';
import { anyone } from '../http/guards.js';
import { json, redirect } from '../http/responses.js';
import { returnAddressOf } from '../http/return-address.js';
import { endpoint, form, type Route } from '../http/routes.js';
import { AskForLinkPage } from '../invites/ask-for-link.js';
import { ChoiceForm, choiceOf, namesOf } from '../invites/choice.js';
import { offering } from '../sign-in/link-pages.js';
import { redirectToSent } from '../sign-in/link-request.js';
import { enter } from '../sign-in/session-cookie.js';
import type { Site } from '../site.js';
import { ButtonLink } from '../ui/buttons.js';
import type { Element } from '../ui/element.js';
import { CardPage } from '../ui/layout.js';
import { useView } from '../ui/view.js';

function WaitingPage(): Element {
  const { t, path, visit } = useView();
  return (
    <CardPage title={t('refusal.title.approval_pending')} lead={t('signUp.waiting')}>
      <div class="form">
        <ButtonLink
          href={withQuery(path('login'), { rd: returnAddressOf(visit) })}
          label={t('signUp.waiting.signIn')}
        />
      </div>
    </CardPage>
  );
}

/** While sign-up is closed there are no such routes, so a host app keeps its own /sign-up. */
export function signUpRoutes({
  config,
  services: { signUpRequests, signUps },
  urls,
  wording: { t },
}: Site): Route[] {
  const { mode } = config.signUp;
  if (mode === 'closed') return [];
  return [
    ...form(config.paths.signUp, anyone, {
      show: (visit) =>
        visit.isSafe && visit.query.isTicked('waiting') ? (
          <WaitingPage />
        ) : (
          <AskForLinkPage title={t('signUp.title')} lead={t(`signUp.lead.${mode}`)} />
        ),
      async submit(visit) {
        const { form, requester } = visit;
        await signUpRequests.ask({ email: form.text('email'), returnTo: returnAddressOf(visit), requester });
        return redirectToSent(visit);
      },
    }),

    endpoint('POST', `${config.paths.finishSignUp}/options`, anyone, async (visit) =>
      json(await signUps.beginPasskey(visit.param('token'), namesOf(visit), visit.browser)),
    ),

    ...form(config.paths.finishSignUp, anyone, {
      async show(visit) {
        const applicant = await signUps.inspect(visit.param('token'), visit.requester);
        return (
          <CardPage
            title={t('signUp.finish.title')}
            lead={t('signUp.finish.lead', { email: applicant.email })}
          >
            <ChoiceForm prospect={applicant} submit={t('signUp.finish.submit')} />
          </CardPage>
        );
      },
      async submit(visit) {
        const outcome = await signUps.accept(visit.param('token'), choiceOf(visit), visit.browser);
        if (outcome.kind !== 'waiting') return enter(visit, outcome);
        return redirect(visit, withQuery(urls.path('signUp'), { waiting: 1, rd: outcome.returnTo }));
      },
      refusalPage: offering(urls.path('signUp'), t('sent.again')),
    }),
  ];
}
