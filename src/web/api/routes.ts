import { anyone } from '../http/guards.js';
import { json } from '../http/responses.js';
import { endpoint, type Route } from '../http/routes.js';
import type { Site } from '../site.js';
import { accountOperations } from './accounts.js';
import { activityOperations } from './activity.js';
import { appPasswordOperations } from './app-passwords.js';
import { appOperations, keyOperations } from './apps.js';
import { claimOperations } from './claims.js';
import { clientOperations } from './clients.js';
import { groupOperations } from './groups.js';
import { inviteOperations } from './invites.js';
import { ldapOperations } from './ldap.js';
import { openApiDocument } from './openapi.js';
import { providerOperations } from './providers.js';
import { sessionOperations } from './session.js';
import { signInOperations, signUpOperations } from './sign-in.js';
import { participantOperations, spaceOperations } from './spaces.js';

const AREAS = [
  sessionOperations,
  signInOperations,
  signUpOperations,
  accountOperations,
  appPasswordOperations,
  groupOperations,
  claimOperations,
  inviteOperations,
  spaceOperations,
  participantOperations,
  appOperations,
  clientOperations,
  providerOperations,
  keyOperations,
  activityOperations,
  ldapOperations,
];

export function apiRoutes(site: Site): Route[] {
  const operations = AREAS.flatMap((area) => area(site));
  let document: object | undefined;
  const openApi = endpoint('GET', '/openapi.json', anyone, () => {
    document ??= openApiDocument(
      site,
      operations.map(({ definition }) => definition),
    );
    return json(document);
  });
  return [...operations.map(({ route }) => route), openApi].map((route) => ({
    ...route,
    path: site.config.paths.api + route.path,
  }));
}
