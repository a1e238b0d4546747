import { hasCode } from '../base/errors.js';
import { speakVisitorsLanguage } from './http/language.js';
import type { Route } from './http/routes.js';
import type { Visit } from './http/visit.js';

function isUnder({ path }: Route, area: string): boolean {
  return path === area || path.startsWith(`${area}/`);
}

/**
 * Whether a person reads the answer or the mail that follows it: every page outside the console, and what a browser's
 * script posts. Session checks, a proxy's questions and requests with a key do no language work.
 */
export function isTranslated({ site: { urls }, isSafe, request }: Visit, route: Route | undefined): boolean {
  if (route === undefined) return true;
  if (route.answers === 'pages') return !isUnder(route, urls.path('admin'));
  const hasKey = request.headers.has('authorization') || request.headers.has('x-api-key');
  return !isSafe && !hasKey && !isUnder(route, urls.path('openId'));
}

export function translate(visit: Visit, route: Route | undefined): Promise<void> {
  const isForGuests = route?.guard.name.includes('participant');
  return speakVisitorsLanguage(visit, isForGuests ? ['participant'] : undefined);
}

/** Whoever is turned away from the console is no administrator, and is told so in their own language. */
export async function translateRefusal(
  visit: Visit,
  route: Route | undefined,
  error: unknown,
): Promise<void> {
  if (route?.answers !== 'pages' || isTranslated(visit, route) || !hasCode(error, 'forbidden')) return;
  // Whatever fails here, the refusal can still be given in English.
  await translate(visit, route).catch(() => undefined);
}
