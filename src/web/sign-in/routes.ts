import type { Route } from '../http/routes.js';
import type { Site } from '../site.js';
import { loginRoutes } from './login.js';
import { logoutRoutes } from './logout.js';
import { magicLinkRoutes } from './magic-link.js';
import { resetRoutes } from './reset.js';
import { setupRoutes } from './setup.js';

export function signInRoutes(site: Site): Route[] {
  const flows = [loginRoutes, magicLinkRoutes, resetRoutes, setupRoutes];
  return [...flows.flatMap((routes) => routes(site)), ...logoutRoutes(site, 'account')];
}
