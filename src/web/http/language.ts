import type { PersonRef, Requester } from '../../auth/core/people/people.js';
import { MINUTE_MS } from '../../base/clock.js';
import { hasCode } from '../../base/errors.js';
import { matchAcceptLanguage, matchUiLocales } from '../../base/languages/negotiate.js';
import { hasForeignOrigin } from './csrf.js';
import { returnAddressOf } from './return-address.js';
import type { Visit } from './visit.js';

/** Long enough for a sign-in by a mailed link. */
const UI_LOCALES_MS = 30 * MINUTE_MS;

/** When the app has its answer, what it asked for no longer applies. */
export function forgetUiLocales(visit: Visit): void {
  visit.newCookies?.delete('uiLocales');
  visit.clearCookie('uiLocales');
}

/** The second step and a mailed link have no query to carry `ui_locales`, so a cookie takes it there. */
function askedByApp(visit: Visit, offered: readonly string[]): string | undefined {
  const { query, cookies, pathname, site } = visit;
  const [, onward] = returnAddressOf(visit)?.split('?') ?? [];
  const list = query.text('ui_locales') || new URLSearchParams(onward).get('ui_locales');
  const tag = matchUiLocales(list ?? '', offered);
  if (tag) visit.setCookie('uiLocales', tag, UI_LOCALES_MS);
  else if (pathname === `${site.urls.path('openId')}/authorize`) forgetUiLocales(visit);
  else return cookies.uiLocales?.findLast((held) => offered.includes(held));
  return tag;
}

async function keptWithPerson(visit: Visit, kinds: PersonRef['kind'][]) {
  try {
    const person = (await visit.firstSession(kinds))?.principal;
    return person && { person, ...(await visit.site.services.languages.of(person)) };
  } catch (error) {
    // The page that says so needs a language too.
    if (hasCode(error, 'storage_unavailable')) return undefined;
    throw error;
  }
}

/** The person's choice, then `ui_locales`, then `Accept-Language`. Undefined if none of them is on offer. */
async function languageOf(visit: Visit, kinds: PersonRef['kind'][]): Promise<Requester['language']> {
  const { wordings, services } = visit.site;
  const offered = wordings.offered();
  if (offered.length < 2) return undefined;
  const kept = await keptWithPerson(visit, kinds);
  const chosen = [...(visit.cookies.language ?? []), kept?.chosen].findLast(
    (tag) => tag && offered.includes(tag),
  );
  if (chosen) return { tag: chosen, isChosen: true };

  const accepted = visit.request.headers.get('accept-language') ?? '';
  const tag = askedByApp(visit, offered) ?? matchAcceptLanguage(accepted, offered, wordings.usual());
  // Another site's form must not choose the language of the person's security notices.
  const isOwnForm = !visit.isSafe && !hasForeignOrigin(visit);
  if (tag && kept && isOwnForm && tag !== kept.last) await services.languages.note(kept.person, tag);
  return tag === undefined ? undefined : { tag, isChosen: false };
}

/** From here on, the visit's site has the visitor's wording. `kinds` says whose stored choice counts, in order. */
export async function speakVisitorsLanguage(
  visit: Visit,
  kinds: PersonRef['kind'][] = ['account', 'participant'],
): Promise<void> {
  const language = await languageOf(visit, kinds);
  visit.speak(await visit.site.wordings.inFirstOf(language?.tag), language);
}
