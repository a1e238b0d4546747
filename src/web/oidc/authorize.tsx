import type { Child } from 'hono/jsx';
import { scopesFor } from '../../auth/oidc/scopes.js';
import type { SignInState } from '../../auth/oidc/steps.js';
import { PosternError } from '../../base/errors.js';
import { printable } from '../../base/text.js';
import { withQuery } from '../../base/urls.js';
import { ifSignedIn, type SignedIn } from '../http/guards.js';
import { policyWithFormsTo } from '../http/headers.js';
import { forgetUiLocales } from '../http/language.js';
import { redirect } from '../http/responses.js';
import { checkReturnAddress } from '../http/return-address.js';
import { form, page, type Route } from '../http/routes.js';
import type { Visit } from '../http/visit.js';
import { twoStepsNeeded } from '../sign-in/two-steps-needed.js';
import type { Site } from '../site.js';
import { Submit } from '../ui/buttons.js';
import { CardPage } from '../ui/layout.js';
import { leaveFor } from '../ui/leaving.js';
import { render } from '../ui/view.js';
import type { Ask, Exchange } from './bridge.js';
import { ConsentPage } from './consents.js';
import { endpointsOf } from './endpoints.js';
import { ASKED_FIELD, isMadeFor, withTimeOfAsking } from './freshness.js';
import { tidyAuthorization } from './habits.js';
import { AUTHORIZATION_PARAMETERS, postAsGet } from './parameters.js';
import { forbiddenPage, refusalPage } from './refusal.js';

const AGAIN = { signIn: undefined, signInAgain: '1', switchAccount: 'other' };

/** Chrome applies this page's form-action policy to the app's own redirects too, and they may lead anywhere. */
function postTo(visit: Visit, app: string, uri: string, fields: Record<string, unknown>): Response {
  const { t } = visit.site.wording;
  const response = render(
    visit,
    <CardPage title={t('leaving.title', { app })} isShownOnce>
      <form method="post" action={uri} class="form" data-submit-at-once>
        {Object.entries(fields).map(([name, value]) => (
          <input type="hidden" name={name} value={String(value)} />
        ))}
        <Submit label={t('action.continue')} />
      </form>
    </CardPage>,
    {},
  );
  response.headers.set('Content-Security-Policy', policyWithFormsTo(`https: http: ${new URL(uri).protocol}`));
  return response;
}

/** Every page on the way to a code puts the whole request to the provider again, so none trusts an earlier one. */
export function authorizationRoutes(site: Site, ask: Ask): Route[] {
  const { config, urls } = site;
  const path = endpointsOf(config).authorization;
  const consentPath = `${config.paths.openId}/consent`;
  const parameters = [...AUTHORIZATION_PARAMETERS, ASKED_FIELD];

  function backTo(request: URLSearchParams): string {
    const rd = checkReturnAddress(`${urls.prefix}${path}?${request}`, urls.origin);
    if (rd === undefined) throw new PosternError('client_request_too_long');
    return rd;
  }

  function signInPage({ query, signInState }: Exchange, again: string | undefined): string {
    const rd = backTo(withTimeOfAsking(site, query, signInState?.signedIn?.session));
    return withQuery(urls.path('login'), { rd, again, hint: printable(query.get('login_hint') ?? '', 254) });
  }

  async function authorize(
    visit: Visit,
    signedIn: SignedIn | null,
    answer?: SignInState['answer'],
  ): Promise<Child | Response> {
    const query = tidyAuthorization(visit.query.only(parameters));
    const isFresh = signedIn !== null && isMadeFor(site, query, signedIn.session);
    const exchange: Exchange = { visit, path, query, signInState: { signedIn, isFresh, answer } };
    const context = await ask(exchange);
    const { refusal, formPost, step } = exchange;
    const app = context.oidc.client?.clientName ?? '';

    if (step === undefined) forgetUiLocales(visit);
    if (refusal) return refusalPage(exchange, context, signedIn, refusal);
    if (formPost) return postTo(visit, app, String(context.oidc.params?.redirect_uri), formPost);
    switch (step) {
      case 'signIn':
      case 'signInAgain':
      case 'switchAccount':
        return redirect(visit, signInPage(exchange, AGAIN[step]));
      case 'twoStep':
        return signedIn && twoStepsNeeded(site, signedIn, { app, returnTo: backTo(query) });
      case 'consent':
        return (
          <ConsentPage
            app={app}
            scopes={scopesFor(query.get('scope') ?? '')}
            action={`${urls.prefix}${consentPath}?${query}`}
            switchHref={signInPage(exchange, 'other')}
          />
        );
      case 'forbidden':
        return forbiddenPage(visit, signedIn, app, signInPage(exchange, 'other'));
      default:
        return leaveFor(visit, app, String(context.response.get('location')));
    }
  }

  return [
    page(path, ifSignedIn('account'), authorize),
    postAsGet(path, AUTHORIZATION_PARAMETERS),
    ...form(consentPath, ifSignedIn('account'), {
      show: authorize,
      // With no session there was no CSRF token to check, so the answer does not count.
      submit: (visit, signedIn) =>
        authorize(
          visit,
          signedIn,
          signedIn ? (visit.form.text('answer') === 'allow' ? 'allow' : 'deny') : undefined,
        ),
    }),
  ].map((route) => ({ ...route, parameters }));
}
