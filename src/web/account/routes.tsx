import type { Child } from 'hono/jsx';
import { account, type SignedIn } from '../http/guards.js';
import { page, type Route } from '../http/routes.js';
import { type MethodPages, sectionsOf, welcomesOf } from '../method-pages.js';
import type { Site } from '../site.js';
import { AccountPage } from './account-page.js';
import { appPasswordRoutes } from './app-passwords.js';
import { AppsPage } from './apps-page.js';
import { firstUsernameRoutes, UsernameOffer } from './first-username.js';
import { newBrowserRoutes } from './new-browser.js';
import { ownDataRoutes } from './own-data.js';
import { ownSessionRoutes } from './own-sessions.js';
import { profileRoutes } from './profile.js';
import { reviewRoute } from './review.js';
import { twoStepRoutes } from './two-step.js';

export function accountRoutes(site: Site, methods: MethodPages[]): Route[] {
  const { accounts, apps, appPasswords, consents, firstUsernames, sessions, twoStep } = site.services;
  const parentHref = site.urls.path('account');

  async function settings({ principal }: SignedIn, offers?: Child): Promise<Child> {
    const person = await accounts.get(principal.id);
    return (
      <AccountPage
        account={person}
        apps={await apps.openTo(principal)}
        hasAppsPage={await apps.exist()}
        offers={offers}
        appPasswords={await appPasswords.of(principal.id)}
        consents={await consents.of(principal.id)}
        sessions={await sessions.allOf(principal)}
        facts={methods.map((method) => method.fact?.(person, 'own'))}
        credentials={await sectionsOf(methods, { person, page: 'own', parentHref })}
        twoStep={await twoStep.summarise(principal)}
      />
    );
  }

  return [
    page(site.config.paths.account, account, async (visit, signedIn) => {
      // The forms of the settings come back here with their notice.
      if (visit.query.has('done')) return settings(signedIn);
      const offers = [
        firstUsernames.isOpenTo(signedIn.principal) && <UsernameOffer />,
        ...(await welcomesOf(methods, signedIn, parentHref)),
      ];
      // A site with no apps, as in most host apps, has only settings to show.
      if (!(await apps.exist())) return settings(signedIn, offers);
      const { principal } = signedIn;
      return (
        <AppsPage
          account={await accounts.get(principal.id)}
          apps={await site.services.appIcons.addTo(await apps.openTo(principal))}
        >
          {offers}
        </AppsPage>
      );
    }),
    page(`${site.config.paths.account}/settings`, account, (_visit, signedIn) => settings(signedIn)),
    ...newBrowserRoutes(site),
    reviewRoute(site, methods),
    ...profileRoutes(site),
    ...firstUsernameRoutes(site),
    ...ownDataRoutes(site),
    ...twoStepRoutes(site),
    ...appPasswordRoutes(site),
    ...ownSessionRoutes(site, 'account', account),
  ];
}
