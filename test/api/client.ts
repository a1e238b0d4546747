import { COMMAND, install } from '../support/installation.js';

/** Calls the JSON API as `browser`. A body that is not text is sent as JSON. */
export function clientOf(browser, standingHeaders = {}) {
  return async (method, path, body, headers) => {
    const answer = await browser.request(`/api${path}`, {
      method,
      body: body === undefined || typeof body === 'string' ? body : JSON.stringify(body),
      headers: { accept: '*/*', 'content-type': 'application/json', ...standingHeaders, ...headers },
    });
    const json = answer.html === '' ? undefined : answer.json();
    return { status: answer.status, headers: answer.headers, body: json, code: json?.code };
  };
}

export const bearer = (value) => ({ authorization: `Bearer ${value}` });

/** A client with the browser's session and its CSRF token. */
export const sessionClient = async (browser) =>
  clientOf(browser, { 'x-csrf-token': (await browser.session()).csrfToken });

/** An installation, with ways to call its API. */
export async function withApi(settings) {
  const site = await install(settings);
  let keys = 0;
  const addKey = (permissions, fields) =>
    site.services.apiKeys.add({ name: `service-${++keys}`, permissions, ...fields }, COMMAND);
  const sending = (headers) => clientOf(site.visitor(), headers);
  return {
    ...site,
    addKey,
    sending,
    keyClient: async (...permissions) => sending({ 'x-api-key': (await addKey(permissions)).key }),
    /** The routes of the administrative API, with `x` for each placeholder. */
    adminRoutes: site.app.routes
      .filter(({ path, guard }) => path.startsWith('/api/') && guard.name.startsWith('admin'))
      .map(({ method, path }) => ({ method, path: path.slice('/api'.length).replace(/\{\w+\}/g, 'x') })),
  };
}
