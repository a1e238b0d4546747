import type { WayIn } from '../auth/core/ways-in/way-in.js';
import { PosternError } from '../base/errors.js';
import type { Wording } from '../base/wording.js';
import { accountRoutes } from './account/routes.js';
import { adminRoutes } from './admin/routes.js';
import { apiRoutes } from './api/routes.js';
import { loadAssets } from './assets.js';
import { gatewayRoutes } from './gateway/pages.js';
import { verifyRoutes } from './gateway/verify.js';
import { createCookies } from './http/cookies.js';
import { refuseForeignOrigin } from './http/csrf.js';
import { readForm } from './http/form.js';
import { toMeantLink } from './http/pasted-links.js';
import type { SentRequest } from './http/request.js';
import { createRequesters } from './http/requesters.js';
import { type Answer, toResponse } from './http/responses.js';
import { createRouter, type Match } from './http/router.js';
import type { Route } from './http/routes.js';
import { redirectToRoute, takesStraySlashes } from './http/slashes.js';
import { type HttpSite, Visit } from './http/visit.js';
import { inviteRoutes } from './invites/invite.js';
import { languageRoutes } from './language-routes.js';
import { finish } from './long-redirects.js';
import type { MethodPages } from './method-pages.js';
import type { Method } from './methods/method.js';
import { metricsRoutes } from './metrics.js';
import type { Ask } from './oidc/bridge.js';
import { DISCOVERY_PATH, OAUTH_DISCOVERY_PATH } from './oidc/endpoints.js';
import { createAsk, openIdRoutes } from './oidc/routes.js';
import { circumstanceOf, refuse } from './refusals.js';
import { assetRoutes, healthRoutes, homeRoute } from './service-routes.js';
import { signInRoutes } from './sign-in/routes.js';
import { signUpRoutes } from './sign-up/routes.js';
import type { Site } from './site.js';
import { guestRoutes } from './spaces/routes.js';
import { isTranslated, translate, translateRefusal } from './translated-routes.js';

async function handleUnsafe(visit: Visit, route: Route): Promise<Answer> {
  if (!route.guard.takesAnyOrigin) refuseForeignOrigin(visit);
  if (!route.readsOwnBody) visit.form = await readForm(visit.request, visit.site.config.limits.bodyBytes);
  return route.handle(visit);
}

function dispatch(
  visit: Visit,
  match: Match | undefined,
  route: Route | undefined,
): Answer | Promise<Answer> {
  if (match === undefined) throw new PosternError('not_found');
  if (route === undefined) throw new PosternError('method_not_allowed');
  if (match.tidied && !takesStraySlashes(route)) return redirectToRoute(visit, route, match.tidied);
  visit.params = match.params;
  return visit.isSafe ? route.handle(visit) : handleUnsafe(visit, route);
}

/** Paths hold tokens, so the log has the route's pattern and never the path itself. */
function logRequest(visit: Visit, route: Route | undefined, status: number, startedAt: number): void {
  const { log, config } = visit.site;
  const isRoutine = visit.isSafe && (status < 400 || status === 401);
  if (isRoutine && config.logLevel !== 'debug') return;
  const { method } = visit.request;
  const ms = Math.round(performance.now() - startedAt);
  log[isRoutine ? 'debug' : 'info'](
    { method, route: route?.path, status, ms, client: visit.requester.address },
    'Request',
  );
}

type ListedMethod = Method & Pick<WayIn, 'isOn'>;

/** A method that is off keeps its routes, so that credentials can still be removed, but has no part in signing in. */
async function loadPagesOf(method: ListedMethod): Promise<(site: Site) => MethodPages> {
  const { createPages } = await method.loadPages();
  return (site) =>
    method.isOn(site.config) ? createPages(site) : { ...createPages(site), signIn: undefined };
}

function buildRoutes(site: Site, methods: MethodPages[], ask: Ask) {
  const { urls } = site;
  const areas: ((site: Site, methods: MethodPages[]) => Route[])[] = [
    signInRoutes,
    inviteRoutes,
    signUpRoutes,
    accountRoutes,
    guestRoutes,
    adminRoutes,
    gatewayRoutes,
    verifyRoutes,
    () => openIdRoutes(site, ask),
    languageRoutes,
    apiRoutes,
    assetRoutes,
    healthRoutes,
    metricsRoutes,
  ];
  const routes = [
    homeRoute,
    ...areas.flatMap((area) => area(site, methods)),
    ...methods.flatMap((method) => method.routes),
  ];
  const mounted = routes.map((route) => ({ ...route, path: urls.prefix + route.path }));
  // Probes ask at the root, whatever the public URL.
  const atRoot = urls.prefix ? [{ ...homeRoute, path: urls.prefix }, ...healthRoutes(site)] : [];
  // RFC 8414 puts the issuer's path after the well-known one.
  const metadata = routes
    .filter(({ path }) => urls.prefix && path === OAUTH_DISCOVERY_PATH)
    .map((route) => ({ ...route, path: route.path + urls.prefix }));
  return { routes, find: createRouter([...mounted, ...atRoot, ...metadata]) };
}

/** Request in, Response out. `fetch` never rejects. */
export async function createApp(instance: Omit<Site, 'assets'> & { methods: ListedMethod[] }) {
  const { config, urls, log } = instance;
  const { settings } = instance.services;
  const site: HttpSite = {
    ...instance,
    wording: instance.wordings.forConsole(),
    assets: loadAssets(config, urls, settings.logo()),
    requesters: createRequesters(config, log),
    cookies: createCookies(config, urls),
    methodStatuses: Object.assign({}, ...instance.methods.map((method) => method.statuses)),
  };
  const loaded = await Promise.all(instance.methods.map(loadPagesOf));
  // Routes keep the wording that they were built with, so each language gets its own at its first use.
  const built = new Map<Wording, ReturnType<typeof buildRoutes>>();
  let ask = createAsk(site);
  function routesIn(wording: Wording) {
    const speaking = wording === site.wording ? site : { ...site, wording };
    const table =
      built.get(wording) ??
      buildRoutes(
        speaking,
        loaded.map((pagesOf) => pagesOf(speaking)),
        ask,
      );
    built.set(wording, table);
    return table;
  }
  let { routes, find } = routesIn(site.wording);
  settings.onChange(() => {
    site.assets = loadAssets(config, urls, settings.logo(), site.assets);
    site.wording = site.wordings.forConsole();
    ask = createAsk(site);
    built.clear();
    ({ routes, find } = routesIn(site.wording));
  });

  async function answer(request: SentRequest, peerAddress?: string): Promise<Answer> {
    const startedAt = performance.now();
    const visit = new Visit(site, request, peerAddress);
    const match = find(visit.pathname);
    const method = request.method === 'HEAD' ? 'GET' : request.method;
    let route = match?.routes.get(method);
    visit.route = route;
    let given: Answer;
    try {
      if (isTranslated(visit, route)) {
        await translate(visit, route);
        route &&= routesIn(visit.site.wording).find(visit.pathname)?.routes.get(method);
      }
      given = toMeantLink(visit, match, find) ?? (await dispatch(visit, match, route));
    } catch (error) {
      await translateRefusal(visit, route, error);
      const refusal = await refuse(visit, error, circumstanceOf(visit, route));
      if (match && !route) refusal.headers.set('Allow', [...match.routes.keys()].join(', '));
      given = refusal;
    }
    const finished = finish(visit, given);
    logRequest(visit, route, finished.status, startedAt);
    site.metrics?.countRequest(route, finished.status, performance.now() - startedAt);
    return finished;
  }

  async function fetch(request: Request, peerAddress?: string): Promise<Response> {
    const response = toResponse(await answer(request, peerAddress));
    return request.method === 'HEAD' ? new Response(null, response) : response;
  }

  /**
   * Mounted at the root of a host app, Postern leaves it the home page, the health checks and its own OAuth metadata.
   * There `/account/` may be the host's too, so stray slashes are forgiven only where the path is plainly Postern's.
   */
  function handles(pathname: string): boolean {
    const match = find(pathname);
    const path = match?.tidied ?? pathname;
    if (!match || ['/', '/healthz', '/readyz', OAUTH_DISCOVERY_PATH].includes(path)) return false;
    if (!match.tidied || urls.prefix) return true;
    return path === DISCOVERY_PATH || path.startsWith(`${config.paths.openId}/`);
  }

  /** The paths that every request to every app passes. */
  const checks = routes.filter((route) => route.isCheck).map(({ path }) => urls.prefix + path);

  return { site, routes, checks, answer, fetch, handles };
}

export type App = Awaited<ReturnType<typeof createApp>>;
