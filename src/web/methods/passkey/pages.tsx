import type { PasskeyServices } from '../../../auth/methods/passkey/rules.js';
import { areSecurityKeysOn } from '../../../auth/methods/passkey/switch.js';
import { accountSubject } from '../../admin/account-actions.js';
import { participantSubject } from '../../admin/spaces/participants.js';
import { account, participant } from '../../http/guards.js';
import type { Listing, MethodPages } from '../../method-pages.js';
import type { Element } from '../../ui/element.js';
import { PasskeyButton } from '../../ui/passkey-button.js';
import type { SiteWith } from '../method.js';
import { passkeyRemovalRoutes } from './console.js';
import { passkeyOffer } from './offer.js';
import { ownPasskeyRoutes } from './own-passkeys.js';
import { passkeySignInRoutes } from './sign-in.js';
import { PasskeysSection } from './table.js';

async function sections(
  { config, services }: SiteWith<PasskeyServices>,
  { person, page, parentHref, returnTo }: Listing,
): Promise<Element> {
  const shared = { parentHref, returnTo, isOwn: page === 'own' };
  const isAccount = person.kind === 'account';
  const needsTwoStep =
    isAccount &&
    areSecurityKeysOn(config) &&
    !(await services.twoStep.summarise(await services.accounts.get(person.id))).isEnrolled;
  return (
    <>
      <PasskeysSection {...shared} kind="passkey" passkeys={await services.passkeys.of(person)} />
      {isAccount && (
        <PasskeysSection
          {...shared}
          kind="securityKey"
          passkeys={await services.securityKeys.of(person)}
          needsTwoStep={needsTwoStep}
        />
      )}
    </>
  );
}

export function createPages(site: SiteWith<PasskeyServices>): MethodPages {
  const button = (isFirst: boolean): Element => (
    <PasskeyButton
      ceremony="get"
      action={site.urls.path('passkeyLogin')}
      look={isFirst ? 'primary' : 'plain'}
      isOnlyWay={isFirst}
    />
  );
  return {
    routes: [
      ...passkeySignInRoutes(site),
      ...ownPasskeyRoutes(site, 'account', account),
      ...ownPasskeyRoutes(site, 'participantDashboard', participant),
      ...ownPasskeyRoutes(site, 'account', account, 'securityKey'),
      ...passkeyRemovalRoutes(site, accountSubject(site)),
      ...passkeyRemovalRoutes(site, accountSubject(site), 'securityKey'),
      ...passkeyRemovalRoutes(site, participantSubject(site)),
    ],
    signIn: { offer: async () => ({ button, needsScript: true }), participantButton: () => button(false) },
    welcome: (signedIn, here) => passkeyOffer(site, signedIn, here),
    section: (listing) => sections(site, listing),
  };
}
