import type { Prospect } from '../../auth/invites/first-credential.js';
import { isShared } from '../../auth/invites/offer.js';
import { anyone } from '../http/guards.js';
import { json, redirect } from '../http/responses.js';
import { returnAddressOf } from '../http/return-address.js';
import { endpoint, form, type Route } from '../http/routes.js';
import { offering } from '../sign-in/link-pages.js';
import { redirectToSent } from '../sign-in/link-request.js';
import { enter } from '../sign-in/session-cookie.js';
import type { Site } from '../site.js';
import type { Element } from '../ui/element.js';
import { CardPage } from '../ui/layout.js';
import { useView } from '../ui/view.js';
import { AskForLinkPage } from './ask-for-link.js';
import { ChoiceForm, choiceOf, namesOf } from './choice.js';

function InvitePage({ prospect }: { prospect: Prospect }): Element {
  const { t } = useView();
  const { username, email } = prospect;
  const lead = username ? t('invite.lead', { username }) : t('invite.lead.email', { email: email ?? '' });
  return (
    <CardPage title={t('invite.title')} lead={lead}>
      <ChoiceForm prospect={prospect} submit={t('invite.accept')} />
    </CardPage>
  );
}

/** One page takes three links: a personal invite, a shared one, and the link that a shared one mails to each person. */
export function inviteRoutes({ config, services, urls, wording: { t } }: Site): Route[] {
  const { inviteAcceptance, signUpRequests, signUps } = services;
  return [
    endpoint('POST', `${config.paths.invite}/options`, anyone, async (visit) => {
      const token = visit.param('token');
      const { beginPasskey } = (await signUps.isSignUpLink(token)) ? signUps : inviteAcceptance;
      return json(await beginPasskey(token, namesOf(visit), visit.browser));
    }),

    ...form(config.paths.invite, anyone, {
      async show(visit) {
        const token = visit.param('token');
        if (await signUps.isSignUpLink(token))
          return <InvitePage prospect={await signUps.inspect(token, visit.requester)} />;
        const invite = await inviteAcceptance.inspect(token, visit.requester);
        if (isShared(invite))
          return <AskForLinkPage title={t('invite.title')} lead={t('invite.lead.shared')} />;
        return <InvitePage prospect={invite} />;
      },
      async submit(visit) {
        const { form, requester, browser } = visit;
        const token = visit.param('token');
        if (await signUps.isSignUpLink(token)) {
          const outcome = await signUps.accept(token, choiceOf(visit), browser);
          return outcome.kind === 'waiting' ? redirect(visit, urls.path('login')) : enter(visit, outcome);
        }
        if (!isShared(await inviteAcceptance.inspect(token, requester)))
          return enter(visit, await inviteAcceptance.accept(token, choiceOf(visit), browser));
        await signUpRequests.askByInvite(token, {
          email: form.text('email'),
          returnTo: returnAddressOf(visit),
          requester,
        });
        return redirectToSent(visit);
      },
      refusalPage: offering(urls.path('login'), t('action.signIn'), t('invite.renew')),
    }),
  ];
}
