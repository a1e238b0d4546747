import { once } from 'node:events';
import { serve } from '@hono/node-server';
import { onTestFinished } from 'vitest';
import { guardForHost } from '../../src/web/host-guard.js';
import { install } from '../support/installation.js';
import { bundleClient } from './bundle.js';

const PAGE = `<!doctype html><title>Host</title><input autocomplete="username webauthn"><script type="module">
  import { createClient } from '/client.js';
  window.createClient = createClient;
  window.postern = createClient({ url: '/auth' });
  window.seen = [];
  postern.subscribe((state) => seen.push(state));
</script>`;

/** A server on loopback, until the test ends. Resolves to its origin. */
export async function listen(fetch) {
  const server = serve({ fetch, port: 0, hostname: '127.0.0.1', overrideGlobalObjects: false });
  await once(server, 'listening');
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  return `http://localhost:${server.address().port}`;
}

/**
 * A host app with Postern at /auth, a page at / that has the client as `postern`, and a guarded route at /notes,
 * which keeps what it is sent in `notes` and redirects to `?to=`.
 */
export async function startHost(settings) {
  const chunks = await bundleClient();
  const notes = [];
  const origin = await listen(async (request) => {
    const { pathname, searchParams } = new URL(request.url);
    if (site.app.handles(pathname)) return site.app.fetch(request, '198.51.100.1');
    const chunk = chunks.find(({ fileName }) => `/${fileName}` === pathname);
    if (chunk) return new Response(chunk.code, { headers: { 'content-type': 'text/javascript' } });
    if (pathname === '/') return new Response(PAGE, { headers: { 'content-type': 'text/html' } });
    if (pathname !== '/notes')
      return new Response('<h1>Not here</h1>', { status: 404, headers: { 'content-type': 'text/html' } });
    const auth = await guardForHost(site.app.site, request, { kinds: ['account'] });
    if (auth instanceof Response) return auth;
    notes.push([auth.principal.email, await request.text()]);
    const location = searchParams.get('to');
    return new Response(null, location ? { status: 307, headers: { location } } : { status: 204 });
  });
  const site = await install({ url: `${origin}/auth`, ...settings });
  return { ...site, origin, notes };
}
