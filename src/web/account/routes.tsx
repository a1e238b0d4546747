import { account } from '../http/guards.js';
import { page, type Route } from '../http/routes.js';
import type { Site } from '../site.js';
import { AccountPage } from './account-page.js';
import { ownSessionRoutes } from './own-sessions.js';
import { profileRoutes } from './profile.js';

export function accountRoutes(site: Site): Route[] {
  const { accounts, sessions } = site.services;
  return [
    page(site.config.paths.account, account, async (_visit, { principal }) => (
      <AccountPage account={await accounts.get(principal.id)} sessions={await sessions.allOf(principal)} />
    )),
    ...profileRoutes(site),
    ...ownSessionRoutes(site, 'account', account),
  ];
}
