import type { Guard } from '../http/guards.js';
import { endpoint, type Route } from '../http/routes.js';

/** For routes that take requests from any site. No cookie is read on them, so there is nothing to forge. */
function fromAnywhere(name: string): Guard<null> {
  return { name, takesAnyOrigin: true, admit: async () => null };
}

export const anySite = fromAnywhere('any site');
/** The provider checks these two, as the first thing that it does. */
export const clientCredentials = fromAnywhere('client credentials');
export const accessToken = fromAnywhere('access token');

/** An app may send a browser by POST, which brings no SameSite=Lax cookie. The same request by GET does. */
export function postAsGet(path: string): Route {
  const route = endpoint('POST', path, anySite, ({ site: { urls }, form }) => {
    const Location = `${urls.origin}${urls.prefix}${path}?${form.toQuery()}`;
    return new Response(null, { status: 303, headers: { Location } });
  });
  return { ...route, answers: 'pages' };
}
