import type { Route } from '../http/routes.js';
import type { Site } from '../site.js';
import { noteActivity } from './activity.js';
import { authorizationRoutes } from './authorize.js';
import type { Ask } from './bridge.js';
import { clientRoutes } from './client-routes.js';
import { consentRoutes } from './consents.js';
import { deviceRoutes } from './device.js';
import { endSessionRoutes } from './end-session.js';

/** Loads the provider at first use, and builds it again whenever the signing keys have changed. */
export function createAsk(site: Site): Ask {
  let built: { kids: string; ask: Ask } | undefined;
  const { signingKeys } = site.services;
  return async (exchange) => {
    const wanted = (await signingKeys.kids()).join();
    if (built?.kids !== wanted) {
      const { openProvider } = await import('./provider.js');
      const keys = await signingKeys.all();
      const kids = keys.map(({ kid }) => kid).join();
      if (built?.kids !== kids) built = { kids, ask: openProvider(site, keys) };
    }
    const context = await built.ask(exchange);
    await noteActivity(exchange, context);
    return context;
  };
}

export function openIdRoutes(site: Site, ask: Ask): Route[] {
  return [
    ...clientRoutes(site, ask),
    ...authorizationRoutes(site, ask),
    ...endSessionRoutes(site, ask),
    ...consentRoutes(site),
    ...deviceRoutes(site),
  ];
}
