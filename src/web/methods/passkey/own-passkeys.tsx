import { actorOf } from '../../../auth/core/people/people.js';
import type { Authenticated } from '../../../auth/core/people/principal.js';
import type { Kind } from '../../../auth/methods/passkey/queries.js';
import type { PasskeyServices } from '../../../auth/methods/passkey/rules.js';
import type { PathName } from '../../../base/config/paths.js';
import { describeDevice } from '../../../base/device.js';
import { PosternError } from '../../../base/errors.js';
import { withoutIsolates } from '../../../base/languages/phrasing.js';
import { type Guard, recent } from '../../http/guards.js';
import { json, redirect } from '../../http/responses.js';
import { returnAddressOf } from '../../http/return-address.js';
import { endpoint, form, type Route } from '../../http/routes.js';
import { Field, Form, ReturnField } from '../../ui/forms.js';
import { CardPage } from '../../ui/layout.js';
import { listingHref } from '../../ui/own-pages.js';
import { PasskeyButton, passkeyAnswerOf } from '../../ui/passkey-button.js';
import { QuestionPage } from '../../ui/question.js';
import type { SiteWith } from '../method.js';
import { KINDS } from './kinds.js';

/** The same pages under an account's page and under a participant's dashboard. */
export function ownPasskeyRoutes(
  { config, services, urls, wording }: SiteWith<PasskeyServices>,
  parentPage: PathName,
  guard: Guard<Authenticated>,
  kind: Kind = 'passkey',
): Route[] {
  const { t } = wording;
  const { slug, name: words, isOn, added, removed } = KINDS[kind];
  const passkeys = services[words];
  const base = `${config.paths[parentPage]}/${slug}`;
  const parentHref = urls.path(parentPage);
  const backHref = listingHref(urls, parentPage);

  return [
    endpoint('POST', `${base}/new/options`, recent(guard), async (visit, signedIn) =>
      json(await passkeys.beginAdding(signedIn, visit.form.text('name'), visit.browser)),
    ),

    ...form(`${base}/new`, recent(guard), {
      async show(visit, { principal }) {
        if (!isOn(config)) throw new PosternError('method_off');
        await passkeys.requireMayAdd(principal);
        return (
          <CardPage
            title={t(`${words}.add`)}
            lead={t(`${words}.add.lead`)}
            below={<a href={returnAddressOf(visit) ?? backHref}>{t('action.cancel')}</a>}
          >
            <Form>
              <ReturnField />
              <Field
                name="name"
                label={t('field.name')}
                hint={t('passkeys.name.hint')}
                value={
                  kind === 'passkey'
                    ? withoutIsolates(describeDevice(visit.requester.userAgent, wording))
                    : t('factor.securityKey')
                }
              />
              <PasskeyButton
                kind={kind}
                ceremony="create"
                action={`${parentHref}/${slug}/new`}
                look="primary"
                isOnlyWay
              />
            </Form>
          </CardPage>
        );
      },
      async submit(visit, signedIn) {
        await passkeys.add(signedIn, visit.form.text('name'), passkeyAnswerOf(visit));
        return redirect(visit, returnAddressOf(visit) ?? parentHref, added);
      },
    }),

    ...form(`${base}/{id}/rename`, guard, {
      show: async (visit, { principal }) => (
        <QuestionPage title={t(`${words}.rename.title`)} submit={t('action.save')} cancelHref={backHref}>
          <Field
            name="name"
            label={t('field.name')}
            value={(await passkeys.get(principal, visit.param('id'))).name}
            first
          />
        </QuestionPage>
      ),
      async submit(visit, { principal }) {
        await passkeys.rename(
          principal,
          visit.param('id'),
          visit.form.text('name'),
          actorOf(principal, visit.requester),
        );
        return redirect(visit, parentHref, 'saved');
      },
    }),

    ...form(`${base}/{id}/remove`, recent(guard), {
      async show(visit, { principal }) {
        const { name } = await passkeys.get(principal, visit.param('id'));
        return (
          <QuestionPage
            title={t(`${words}.remove`)}
            lead={t(`${words}.remove.lead`, { passkey: name, key: name })}
            isDestructive
            cancelHref={returnAddressOf(visit) ?? backHref}
          >
            <ReturnField />
          </QuestionPage>
        );
      },
      async submit(visit, { principal, session }) {
        await passkeys.remove(principal, visit.param('id'), actorOf(principal, visit.requester), session.id);
        return redirect(visit, returnAddressOf(visit) ?? parentHref, removed);
      },
    }),
  ];
}
