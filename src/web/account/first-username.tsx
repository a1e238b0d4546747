import { suggestUsername } from '../../auth/invites/own-username.js';
import { account, recent } from '../http/guards.js';
import { redirect } from '../http/responses.js';
import { form, type Route } from '../http/routes.js';
import type { Site } from '../site.js';
import { ButtonLink } from '../ui/buttons.js';
import type { Element } from '../ui/element.js';
import { Section } from '../ui/layout.js';
import { QuestionPage } from '../ui/question.js';
import { NewUsernameField } from '../ui/username-field.js';
import { useView } from '../ui/view.js';

export function UsernameOffer(): Element {
  const { t, path } = useView();
  return (
    <Section
      title={t('account.username.title')}
      lead={t('field.username.hint')}
      action={<ButtonLink href={`${path('account')}/username`} label={t('action.continue')} />}
    />
  );
}

export function firstUsernameRoutes({
  config,
  services: { firstUsernames },
  urls,
  wording: { t },
}: Site): Route[] {
  const parentHref = urls.path('account');
  return form(`${config.paths.account}/username`, recent(account), {
    show: (visit, { principal }) =>
      firstUsernames.isOpenTo(principal) ? (
        <QuestionPage title={t('account.username.title')} submit={t('action.save')} cancelHref={parentHref}>
          <NewUsernameField optional={false} suggestion={suggestUsername(config, principal.email ?? '')} />
        </QuestionPage>
      ) : (
        redirect(visit, parentHref)
      ),
    async submit(visit, signedIn) {
      if (!firstUsernames.isOpenTo(signedIn.principal)) return redirect(visit, parentHref);
      await firstUsernames.choose(signedIn, visit.form.text('username'), visit.requester);
      return redirect(visit, parentHref, 'saved');
    },
  });
}
