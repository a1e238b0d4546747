import { CSRF_HEADER, refusalIn } from './api.js';
import { page } from './page.js';
import type { Store } from './store.js';
import type { Client } from './types.js';

export function createFetch(store: Store): Client['fetch'] {
  function sendWithToken(request: Request): Promise<Response> {
    const headers = new Headers(request.headers);
    if (store.csrfToken()) headers.set(CSRF_HEADER, store.csrfToken());
    const { referrer, referrerPolicy } = request;
    // In any other mode, a redirect would take the token to another origin.
    return fetch(request, { headers, referrer, referrerPolicy, mode: 'same-origin' });
  }

  async function change(request: Request): Promise<Response> {
    if (!store.csrfToken()) await store.refresh();
    const before = store.state();
    const response = await sendWithToken(request.clone());
    if (response.status !== 403 || response.redirected) return response;
    if ((await refusalIn(response.clone()))?.code !== 'csrf_invalid') return response;
    // The guard refused it before anything was done. What one person asked for is never repeated as another.
    const now = await store.refresh();
    const isRenewed = now.principal?.id === before.principal?.id && now.session?.id !== before.session?.id;
    return isRenewed ? sendWithToken(request) : response;
  }

  return async (input, init) => {
    const request = new Request(input, init);
    if (new URL(request.url).origin !== page?.location.origin) return fetch(request);
    const needsToken = !/^(GET|HEAD|OPTIONS)$/.test(request.method) && !request.headers.has(CSRF_HEADER);
    const response = await (needsToken ? change(request) : fetch(request));
    if (response.status === 401 && store.csrfToken()) await store.refresh();
    return response;
  };
}
