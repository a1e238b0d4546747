import { hash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

export const html = (markup, headers) => (response) =>
  response.writeHead(200, { 'content-type': 'text/html; charset=utf-8', ...headers }).end(markup);
export const json =
  (value, status = 200) =>
  (response) =>
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(value));
export const redirectTo =
  (location, status = 302) =>
  (response) =>
    response.writeHead(status, { location }).end();

/**
 * A web server on loopback. `pages` maps "/path" or "POST /path" to a function of the response and the
 * fields of the query or form, and may be changed at any time.
 */
export async function startSite(pages = {}, host = '127.0.0.1') {
  const site = { pages, requests: [], connections: 0 };
  const server = createServer(async (request, response) => {
    const { pathname, search } = new URL(request.url, site.url);
    const isPost = request.method === 'POST';
    const key = isPost ? `POST ${pathname}` : pathname;
    const fields = Object.fromEntries(new URLSearchParams(isPost ? await text(request) : search));
    site.requests.push({ key, fields, headers: request.headers });
    (pages[key] ?? json({}, 404))(response, fields);
  });
  server.on('connection', () => site.connections++);
  await once(server.listen(0, host), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const { port } = server.address();
  return Object.assign(site, { port, url: `http://${host}:${port}/` });
}

/** Codes that work once, and only for the client, redirect URI and PKCE verifier that they were made for. */
function createCodes(site) {
  const grants = new Map();
  return {
    /** The consent page. Its form leads back to the client by a redirect, as a real one does. */
    ask(request) {
      const code = randomBytes(32).toString('hex');
      grants.set(code, request);
      return html(`<!doctype html><html lang="en"><title>Provider</title><h1>Approve this sign-in</h1>
        <form method="post" action="/approve"><input type="hidden" name="code" value="${code}"><button>Approve</button></form>`);
    },
    approve(response, { code }) {
      const { redirect_uri, state } = grants.get(code);
      redirectTo(`${redirect_uri}?${new URLSearchParams({ code, state, iss: site.url })}`)(response);
    },
    redeem({ code, client_id, redirect_uri, code_verifier = '' }) {
      if (!(code && client_id && redirect_uri))
        return json({ error: 'invalid_request', details: ['A parameter is missing'] }, 400);
      const grant = grants.get(code);
      if (!grant) return json({ error: 'invalid_request', error_description: 'Unknown code' }, 400);
      const isSame =
        grant.client_id === client_id &&
        grant.redirect_uri === redirect_uri &&
        /^[\w.~-]{43,128}$/.test(code_verifier) &&
        grant.code_challenge === hash('sha256', code_verifier, 'base64url');
      if (!isSame) return json({ error: 'invalid_grant', error_description: 'Not the same client' }, 400);
      grants.delete(code);
      return json({ me: site.me ?? grant.me });
    },
  };
}

const hasPkce = (request) =>
  request.state && request.code_challenge && request.code_challenge_method === 'S256';

/**
 * An IndieAuth server with the home pages "/" and "/ben", and "/legacy", which has only the old link.
 * It vouches for whichever `me` was asked for, or for its own `me` once that is set.
 */
export async function startIndieAuthServer() {
  const site = await startSite();
  const codes = createCodes(site);
  const home = html('<!doctype html><title>Home</title><link rel="indieauth-metadata" href="/metadata">');
  site.metadata = {
    issuer: site.url,
    authorization_endpoint: `${site.url}auth?tenant=1`,
    token_endpoint: `${site.url}token`,
    code_challenge_methods_supported: ['S256'],
    authorization_response_iss_parameter_supported: true,
  };
  Object.assign(site.pages, {
    '/': home,
    '/ben': home,
    '/legacy': html('<link rel="authorization_endpoint" href="auth?tenant=1">'),
    '/metadata': (response) => json(site.metadata)(response),
    '/auth': (response, request) =>
      (request.response_type === 'code' && request.tenant === '1' && hasPkce(request)
        ? codes.ask(request)
        : json({ error: 'invalid_request' }, 400))(response),
    'POST /approve': codes.approve,
    'POST /auth': (response, form) =>
      (form.grant_type === 'authorization_code'
        ? codes.redeem(form)
        : json({ error: 'unsupported_grant_type' }, 400))(response),
  });
  return site;
}

/** indielogin.com: it knows only the client IDs in `registered`, and shows its errors with status 200. */
export async function startIndieLogin() {
  const site = Object.assign(await startSite(), { registered: [] });
  const codes = createCodes(site);
  const isAcceptable = (request) =>
    site.registered.includes(request.client_id) &&
    `.${new URL(request.redirect_uri).hostname}`.endsWith(`.${new URL(request.client_id).hostname}`) &&
    hasPkce(request);
  Object.assign(site.pages, {
    '/authorize': (response, request) =>
      (isAcceptable(request) ? codes.ask(request) : html('<h1>Request error</h1>'))(response),
    'POST /approve': codes.approve,
    'POST /token': (response, form) => codes.redeem(form)(response),
  });
  return site;
}

/** Does what a person does at the provider, and gives the URL that they are sent back to. */
export async function approve(authorizationUrl) {
  const page = await (await fetch(authorizationUrl)).text();
  const code = /name="code" value="(\w+)"/.exec(page)?.[1];
  if (!code) throw new Error(`The provider refused the request: ${page}`);
  const body = new URLSearchParams({ code });
  const answer = await fetch(new URL('/approve', authorizationUrl), {
    method: 'POST',
    body,
    redirect: 'manual',
  });
  return answer.headers.get('location');
}
