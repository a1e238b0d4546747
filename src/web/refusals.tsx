import type { Child } from 'hono/jsx';
import { hasCode, PosternError } from '../base/errors.js';
import { errorFields } from '../base/log.js';
import { withQuery } from '../base/urls.js';
import { problem, redirect, statusOf } from './http/responses.js';
import { checkReturnAddress } from './http/return-address.js';
import type { Route } from './http/routes.js';
import type { Visit } from './http/visit.js';
import { ButtonLink } from './ui/buttons.js';
import { RefusalCard } from './ui/refusal-card.js';
import { render } from './ui/view.js';

function wayOn(visit: Visit, error: PosternError, here: string | undefined): Child {
  const { urls, wording } = visit.site;
  const home = <ButtonLink href={urls.path('account')} look="primary" label={wording.t('refusal.home')} />;
  if (error.code === 'forbidden') {
    const href = withQuery(urls.path('login'), { rd: here, again: 1 });
    return [home, <ButtonLink href={href} label={wording.t('refusal.otherAccount')} />];
  }
  const mayPass = hasCode(
    error,
    'csrf_invalid',
    'cookie_missing',
    'foreign_origin',
    'storage_unavailable',
    'internal',
  );
  if (!mayPass || here === undefined) return home;
  // On the public origin, since being on another may be the very trouble.
  return <ButtonLink href={urls.origin + here} look="primary" label={wording.t('action.tryAgain')} />;
}

/** Turns whatever a route threw into its answer. An error that is not ours tells the client nothing. */
export async function refuse(
  visit: Visit,
  thrown: unknown,
  route?: Omit<Route, 'handle'>,
): Promise<Response> {
  const { urls, log } = visit.site;
  const error = thrown instanceof PosternError ? thrown : new PosternError('internal');
  if (statusOf(error) >= 500) log.error({ route: route?.path, ...errorFields(thrown) }, 'A request failed');

  const isForScript = route ? route.answers === 'json' : visit.url.pathname.startsWith(`${urls.prefix}/api/`);
  if (isForScript) return problem(visit, error);

  const here = checkReturnAddress(visit.url.pathname + visit.url.search, urls.origin);
  // A better page may need storage, which may be what has failed.
  const ownPage = await Promise.resolve(route?.refusalPage?.(visit, error)).catch(() => undefined);
  if (ownPage) return render(visit, ownPage, { error });
  if (hasCode(error, 'sign_in_required', 'recent_sign_in_required')) {
    const again = error.code === 'recent_sign_in_required' ? 1 : undefined;
    return redirect(visit, withQuery(urls.path('login'), { rd: here, again }));
  }
  return render(visit, <RefusalCard error={error}>{wayOn(visit, error, here)}</RefusalCard>, { error });
}
