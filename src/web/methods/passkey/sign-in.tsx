import type { PasskeyServices } from '../../../auth/methods/passkey/rules.js';
import { requirePasskeysOn } from '../../../auth/methods/passkey/switch.js';
import { anyone } from '../../http/guards.js';
import { json } from '../../http/responses.js';
import { returnAddressOf } from '../../http/return-address.js';
import { endpoint, form, type Route } from '../../http/routes.js';
import { BackToSignIn } from '../../sign-in/link-request.js';
import { enter } from '../../sign-in/session-cookie.js';
import { Form, ReturnField } from '../../ui/forms.js';
import { CardPage } from '../../ui/layout.js';
import { PasskeyButton, passkeyAnswerOf } from '../../ui/passkey-button.js';
import type { SiteWith } from '../method.js';

/** One page for accounts and participants: the passkey says whose it is. */
export function passkeySignInRoutes({
  config,
  services: { passkeySignIn },
  urls,
  wording: { t },
}: SiteWith<PasskeyServices>): Route[] {
  const path = config.paths.passkeyLogin;
  return [
    endpoint('POST', `${path}/options`, anyone, async (visit) =>
      json(await passkeySignIn.begin(visit.browser)),
    ),

    ...form(path, anyone, {
      show() {
        requirePasskeysOn(config);
        return (
          <CardPage title={t('passkey.signIn')} lead={t('passkey.signIn.lead')} below={<BackToSignIn />}>
            <Form>
              <ReturnField />
              <PasskeyButton ceremony="get" action={urls.path('passkeyLogin')} look="primary" isOnlyWay />
            </Form>
          </CardPage>
        );
      },
      async submit(visit) {
        const attempt = {
          ...passkeyAnswerOf(visit),
          remember: visit.form.isTicked('remember'),
          returnTo: returnAddressOf(visit),
        };
        return enter(visit, await passkeySignIn.complete(attempt));
      },
    }),
  ];
}
