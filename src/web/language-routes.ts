import { DAY_MS } from '../base/clock.js';
import { PosternError } from '../base/errors.js';
import { anyone } from './http/guards.js';
import { redirect } from './http/responses.js';
import { checkReturnAddress } from './http/return-address.js';
import { form, type Route } from './http/routes.js';
import type { Visit } from './http/visit.js';
import type { Site } from './site.js';

const CHOICE_MS = 400 * DAY_MS;

/** A refusal's page does not repeat its own URL, so the way back to it is the Referer. */
function goBack(visit: Visit): Response {
  const { urls } = visit.site;
  const referer = checkReturnAddress(visit.request.headers.get('referer') ?? '', urls.origin);
  const from = visit.isSafe ? undefined : referer;
  return redirect(
    visit,
    checkReturnAddress(visit.form.text('back'), urls.origin) ?? from ?? urls.path('login'),
  );
}

/** Where the language picker posts to. */
export function languageRoutes({ config, services, wordings }: Site): Route[] {
  return form(config.paths.language, anyone, {
    show: goBack,
    async submit(visit) {
      const tag = visit.form.text('language');
      if (!wordings.offered().includes(tag)) throw new PosternError('bad_request');
      for (const { principal } of await visit.sessions()) await services.languages.choose(principal, tag);
      visit.setCookie('language', tag, CHOICE_MS);
      return goBack(visit);
    },
  });
}
