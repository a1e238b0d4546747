import type { ProxiedApp } from '../../auth/apps/app.js';
import { type AppCaller, judge, obstacleFor } from '../../auth/apps/judgement.js';
import { hasNetworks, isFromAllowedNetwork } from '../../auth/apps/networks.js';
import { rulesCovering } from '../../auth/apps/path-rules.js';
import { PROXIES, type ProxyName } from '../../auth/apps/proxy-config.js';
import type { Authenticated, Caller, Principal } from '../../auth/core/people/principal.js';
import { chooseSession } from '../../auth/core/sessions/several.js';
import { PosternError } from '../../base/errors.js';
import { oncePerFrozen } from '../../base/frozen.js';
import type { Address } from '../../base/network.js';
import { hashToken, randomToken } from '../../base/secrets.js';
import { withQuery } from '../../base/urls.js';
import type { CaughtUp } from '../../storage/cache.js';
import { bearerOf } from '../http/bearer.js';
import { Fields } from '../http/form.js';
import { anyone } from '../http/guards.js';
import type { HeaderReader } from '../http/request.js';
import { type Answer, Reply } from '../http/responses.js';
import { endpoint, type Route } from '../http/routes.js';
import type { Visit } from '../http/visit.js';
import type { Site } from '../site.js';
import { type AppCookies, appCookies, RESERVED } from './app-host.js';
import { appPasswordOf, basicChallenge, isBrowser, ownerOfAppPassword } from './basic.js';
import { destinationQuery, pathInHeader, pathInQuery } from './destination.js';
import { createFilter, type Filter } from './filter.js';
import { identityHeaders } from './identity.js';
import { returnsByPost } from './service-workers.js';
import { isNavigation, isPreflight, pinnedOriginIn, type Target, targetOf } from './target.js';

/** One question from a proxy. */
interface Check {
  site: Site;
  visit: Visit;
  proxy: ProxyName;
  app: ProxiedApp;
  target: Target;
  headers: HeaderReader;
  /** The visitor's IP address, if the app has rules about networks and trusted proxies have reported it. */
  address: Address | null;
  cookies: AppCookies;
  filter: Filter;
  /** From when the question arrived. Undefined for the reserved paths, whose answers take several steps. */
  caughtUp: CaughtUp | undefined;
}

/** nginx turns a 302 from its check into a 500, so it gets a 401, which its configuration makes a redirect. */
function sendTo({ proxy }: Check, location: string, cookie?: string): Response {
  const headers = { Location: location, ...(cookie && { 'Set-Cookie': cookie }) };
  return new Response(null, { status: proxy === 'nginx' ? 401 : 302, headers });
}

function sendToPostern(
  check: Check,
  page: 'enter' | 'leave' | 'trouble' | 'outside',
  query: Record<string, string | undefined>,
  cookie?: string,
): Response {
  return sendTo(check, withQuery(`${check.site.urls.absolute('apps')}/${page}`, query), cookie);
}

/**
 * An existing nonce is kept, for the sake of other tabs. Only its hash goes into an address. Of several, the last
 * has the shortest path and so reaches the callback. It may not be ours, so it is not written over ours.
 */
function sendToSignIn(check: Check, path: string, isRetry = false): Response {
  const {
    app,
    cookies,
    headers,
    target: { method },
  } = check;
  const byPost = returnsByPost(app, { method, headers, hasVisited: cookies.sessions().length > 0, isRetry });
  // Someone who presses a button again is not circling, and a new nonce starts that count anew.
  const held = method === 'POST' && !isRetry ? [] : cookies.nonces();
  const nonce = held.at(-1) ?? randomToken();
  const query = {
    ...destinationQuery(app, path),
    nonce: hashToken(nonce),
    retry: isRetry ? '1' : undefined,
    post: byPost ? '1' : undefined,
  };
  return sendToPostern(check, 'enter', query, held.length < 2 ? cookies.setNonce(nonce, byPost) : undefined);
}

function sessionOf({ site: { services }, app, cookies, caughtUp }: Check): Promise<Caller | null> {
  const found = cookies
    .sessions()
    .map((value) => services.authenticate({ type: 'appCookie', app, value }, caughtUp));
  if (found.length < 2) return found[0] ?? Promise.resolve(null);
  return Promise.all(found).then((all) =>
    chooseSession(all.filter((one): one is Authenticated => Boolean(one?.session))),
  );
}

/**
 * Whose key, signed token or app password the request has. Undefined if it has none, so that its cookies count. An app
 * that does not accept signed tokens sees one as none of Postern's business.
 */
function holderOf({
  site,
  visit,
  proxy,
  app,
  headers,
  caughtUp,
}: Check): Promise<AppCaller | null> | undefined {
  const bearer = bearerOf(headers);
  if (bearer && (bearer.type === 'apiKey' || app.acceptSignedTokens))
    return site.services.authenticate(bearer, caughtUp);
  const password = appPasswordOf(headers);
  return password ? ownerOfAppPassword(visit, proxy, app, password) : undefined;
}

async function callback(check: Check, code: string): Promise<Response> {
  const { site, app, cookies } = check;
  const { journey, cookie } = await site.services.handOffs.redeem(app, code, cookies.nonces());
  const path = journey?.path ?? '/';
  if (journey && cookie) {
    const line = cookies.setSession(cookie);
    // Beside someone else's cookie it opens nothing, and the browser would come back for ever.
    const isHeld = cookies.sessions().includes(cookie) && (await sessionOf(check)) !== null;
    const isCircling = !isHeld && (await site.services.handOffs.isCircling(journey, cookie));
    return isCircling
      ? sendToPostern(check, 'trouble', destinationQuery(app, path), line)
      : sendTo(check, app.url + path, line);
  }
  // The Back button, a second tab and a magic link opened in another browser all end here, and none is a fault.
  if (await (holderOf(check) ?? sessionOf(check))) return sendTo(check, app.url + path);
  return journey?.isRetry
    ? sendToPostern(check, 'trouble', destinationQuery(app, path))
    : sendToSignIn(check, path, true);
}

async function answerReserved(check: Check, path: string): Promise<Response> {
  const { app, target } = check;
  const query = new Fields(new URLSearchParams(target.uri.slice(path.length)));
  const back = pathInQuery(query, app);
  switch (path.slice(RESERVED.length)) {
    case 'callback':
      return callback(check, query.text('code'));
    case 'sign-in':
      return sendToSignIn(check, back);
    case 'sign-out':
      return sendToPostern(check, 'leave', {
        ...destinationQuery(app, back),
        kind: (await sessionOf(check))?.principal.kind ?? check.cookies.sessions().at(-1)?.split('.')[0],
      });
    default:
      throw new PosternError('forbidden');
  }
}

const ANONYMOUS = new Reply('', identityHeaders(undefined));
const naming = oncePerFrozen((principal: Principal) => new Reply('', identityHeaders(principal)));

function letThrough({ headers, filter }: Check, principal: Principal | undefined): Reply {
  const reply = principal ? naming(principal) : ANONYMOUS;
  const kept = filter(headers);
  return kept ? new Reply('', Object.assign({}, reply.headers, kept)) : reply;
}

/** nginx drops the body of a refusal, so a person reads the reason on Postern's host. */
async function refuseOutsider(check: Check): Promise<Response> {
  const { site, app, target, headers, address } = check;
  const { appActivity } = site.services;
  site.log.info(
    { app: app.name, address: address?.toString() ?? null },
    address
      ? "A request came from outside an app's networks."
      : "An app is kept to some networks, and trusted proxies did not report the visitor's IP address.",
  );
  await appActivity.refused(app.id, {
    reason: address ? 'network' : 'noAddress',
    detail: address?.toString(),
  });
  // Postern's own pages come to the reserved paths by POST as well.
  const asked = target.uri.startsWith(RESERVED) ? { ...target, method: 'GET' } : target;
  if (!isNavigation(asked, headers) || bearerOf(headers) || appPasswordOf(headers)) {
    throw new PosternError('app_network_forbidden');
  }
  return sendToPostern(check, 'outside', destinationQuery(app, pathInHeader(target.uri, app)));
}

async function decide(check: Check): Promise<Answer> {
  const { app, target, headers, address } = check;
  const { appActivity } = check.site.services;
  const queryAt = target.uri.indexOf('?');
  const path = queryAt < 0 ? target.uri : target.uri.slice(0, queryAt);
  // Someone who has left the network can still sign out.
  if (!isFromAllowedNetwork(app, address) && path !== `${RESERVED}sign-out`) return refuseOutsider(check);
  if (path.startsWith(RESERVED)) return answerReserved({ ...check, caughtUp: undefined }, path);

  const holder = holderOf(check);
  const isBearer = holder !== undefined;
  const caller = await (holder ?? sessionOf(check));
  const verdict = judge(app, { path, caller, address, isPreflight: isPreflight(target, headers) });
  if (verdict !== 'refused') {
    const noting = appActivity.used(app.id);
    if (noting) await noting;
    return letThrough(check, verdict === 'named' ? caller?.principal : undefined);
  }

  const canSignIn = !isBearer && isNavigation(target, headers);
  const obstacle = caller && obstacleFor(app, caller, rulesCovering(path, app.pathRules));
  if (obstacle) await appActivity.refused(app.id, obstacle, caller?.principal);
  else if (!canSignIn) await appActivity.refused(app.id, { reason: isBearer ? 'credential' : 'signedOut' });

  // Someone who may not enter is sent to Postern as well, which says so on a page of its own.
  if (canSignIn) return sendToSignIn(check, pathInHeader(target.uri, app));
  if (!caller && app.allowAppPasswords && !isBrowser(headers)) return basicChallenge(check.visit, app);
  throw new PosternError(caller ? 'forbidden' : 'sign_in_required');
}

async function verify(visit: Visit, proxy: ProxyName, filter: Filter): Promise<Answer> {
  const { site } = visit;
  const { headers } = visit.request;
  const target = targetOf(proxy, headers);
  if (target === undefined) throw new PosternError('proxy_headers_missing', { values: { proxy } });
  // A proxy may route by host name and still pass on the client's port. ?origin= pins the app; it can only refuse.
  const pinned = pinnedOriginIn(visit.search);
  const isPinnedElsewhere = pinned !== undefined && pinned !== target.origin;
  const caughtUp = await site.services.catchUp();
  const app = isPinnedElsewhere ? null : await site.services.apps.atOrigin(target.origin, caughtUp);
  if (app === null) {
    site.log.info(
      { origin: target.origin.slice(0, 300) },
      'A proxy asked about an origin that is no app. Add it with "postern app add".',
    );
    throw new PosternError('app_unknown');
  }
  return await decide({
    site,
    visit,
    proxy,
    app,
    target,
    headers,
    address: hasNetworks(app) ? visit.reportedAddress : null,
    cookies: appCookies(site.config, app, headers.get('cookie')),
    filter,
    caughtUp,
  });
}

export function verifyRoutes({ config }: Site): Route[] {
  const filter = createFilter(config);
  return PROXIES.map((proxy) => ({
    ...endpoint('GET', `${config.paths.verify}/${proxy}`, anyone, (visit) => verify(visit, proxy, filter)),
    isCheck: true,
  }));
}
