import type { Route } from '../http/routes.js';
import type { Site } from '../site.js';
import { loginRoutes } from './login.js';
import { magicLinkRoutes } from './magic-link.js';
import { resetRoutes } from './reset.js';
import { setupRoutes } from './setup.js';

export function signInRoutes(site: Site): Route[] {
  return [loginRoutes, magicLinkRoutes, resetRoutes, setupRoutes].flatMap((routes) => routes(site));
}
