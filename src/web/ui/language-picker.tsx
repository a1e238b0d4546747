import { nameOfLanguage } from '../../base/languages/list.js';
import { matchLanguage } from '../../base/languages/negotiate.js';
import type { View } from '../http/render.js';
import { statusOf } from '../http/responses.js';
import { checkReturnAddress, returnAddressOf } from '../http/return-address.js';
import type { Element } from './element.js';
import { CsrfField } from './forms.js';
import { useView } from './view.js';

/** The page to show again in the new language. It is only ever opened by GET, which spends no link. */
function wayBack({ visit, config: { paths }, urls, error }: View): string | undefined {
  const { route, query, pathname } = visit;
  // A callback works once.
  const callbacks = [paths.providerCallback, paths.indieAuthCallback].map((path) => urls.prefix + path);
  if (route && callbacks.includes(route.path)) return urls.path('login');
  // A refusal looks the same whatever was asked for.
  if (route === undefined || (error && visit.isSafe)) return undefined;
  const kept = route.parameters ? query.only(route.parameters) : query.all();
  const rd = returnAddressOf(visit);
  if (query.has('rd') && rd === undefined && !route.parameters) kept.delete('rd');
  if (!query.has('rd') && rd !== undefined) kept.set('rd', rd);
  return checkReturnAddress(kept.size > 0 ? `${pathname}?${kept}` : pathname, urls.origin);
}

/**
 * A form sets the browser's cookie. An outage changes no cookie. A POST from another site comes without the cookie, and
 * a new one would replace it: the browser would become a stranger, and lose any sign-in that is under way.
 */
function canOfferForm({ visit, who, error, methodStatuses }: View): boolean {
  if (error && statusOf(error, methodStatuses) >= 500) return false;
  return visit.isSafe || Boolean(who) || visit.cookies.browser !== undefined;
}

/** A button for each language, in its own name, so that it can be found on a page that one cannot read. */
export function LanguagePicker(): Element | null {
  const view = useView();
  const { t, path, wording, wordings } = view;
  const offered = wordings.offered();
  if (offered.length < 2 || !canOfferForm(view)) return null;
  const current = matchLanguage(wording.lang, offered);
  const back = wayBack(view);
  return (
    <footer class="languages">
      <form method="post" action={path('language')} aria-label={t('language.label')}>
        <CsrfField />
        {back && <input type="hidden" name="back" value={back} />}
        {offered.map((tag) => (
          <button
            type="submit"
            name="language"
            value={tag}
            lang={tag}
            aria-current={tag === current ? 'true' : undefined}
          >
            {nameOfLanguage(tag)}
          </button>
        ))}
      </form>
    </footer>
  );
}
