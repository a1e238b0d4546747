import { createApiKeys } from '../auth/api-keys/api-keys.js';
import { createAppActivity } from '../auth/apps/activity.js';
import { createApps } from '../auth/apps/apps.js';
import { createEntryStep } from '../auth/apps/entry.js';
import { createHandOffs } from '../auth/apps/hand-off.js';
import { createAppIcons } from '../auth/apps/icons.js';
import { createAppPasswords } from '../auth/apps/passwords/app-passwords.js';
import { createAccountLinks } from '../auth/core/accounts/account-links.js';
import { createEmailChange } from '../auth/core/accounts/email-change.js';
import { createAccountFeed } from '../auth/core/accounts/feed.js';
import { createGroups } from '../auth/core/groups/groups.js';
import { createSendMailAgain } from '../auth/core/links/failed-mail.js';
import { createOpenHeldMail } from '../auth/core/links/held-mail.js';
import { createAuthenticate } from '../auth/core/sessions/authenticate.js';
import { createSessions } from '../auth/core/sessions/sessions.js';
import { createTwoStep } from '../auth/core/two-step/enrolment.js';
import { createSecondStep } from '../auth/core/two-step/second-step.js';
import { createInviteAcceptance } from '../auth/invites/acceptance.js';
import { createFirstCredentials } from '../auth/invites/first-credential.js';
import { createInvites } from '../auth/invites/invites.js';
import { createKeyStep } from '../auth/methods/passkey/key-step.js';
import { createAuthorize } from '../auth/oidc/authorizations.js';
import { createClientApps } from '../auth/oidc/clients.js';
import { createConsents } from '../auth/oidc/consents.js';
import { createDeviceApprovals } from '../auth/oidc/device/approvals.js';
import { createDeviceCodes } from '../auth/oidc/device/codes.js';
import { createGrants } from '../auth/oidc/grants.js';
import { createIssuedTokens } from '../auth/oidc/issued-tokens.js';
import { createSigningKeys } from '../auth/oidc/signing-keys.js';
import { createFirstUsernames } from '../auth/own-account/first-username.js';
import { createOwnAccount } from '../auth/own-account/own-account.js';
import type { LiveSettings } from '../auth/settings/live.js';
import { createSettings } from '../auth/settings/settings.js';
import { createSetup } from '../auth/setup/setup.js';
import { createApprovals } from '../auth/sign-up/approvals.js';
import { createSignUpRequests } from '../auth/sign-up/requests.js';
import { createSignUps } from '../auth/sign-up/sign-ups.js';
import { createParticipantLinks } from '../auth/spaces/participant-links.js';
import { createParticipants } from '../auth/spaces/participants.js';
import { createRegistrations } from '../auth/spaces/registration.js';
import { createSpaces } from '../auth/spaces/spaces.js';
import { createExport } from '../importing/export.js';
import { createImports } from '../importing/imports.js';
import { createUploads } from '../importing/uploads.js';
import { createChecklist } from '../upkeep/checklist.js';
import { createCleanUp } from '../upkeep/clean-up.js';
import type { Services } from '../web/services.js';
import type { Core } from './core.js';
import type { MethodServices, RunningMethods } from './running-methods.js';

/** Builds the features on the core and the sign-in methods. */
export function createServices(
  core: Core & { live: LiveSettings },
  methods: RunningMethods,
  checkStorage: () => Promise<void>,
): Services & MethodServices {
  const { passkeys, passkeyCeremonies: ceremonies } = methods.services;
  const twoStep = createTwoStep(core);
  const secondStep = createSecondStep({ ...core, twoStep, afterSecondStep: methods.afterSecondStep });
  const participantLinks = createParticipantLinks(core);
  const appActivity = createAppActivity(core);
  const authorize = createAuthorize({ ...core, appActivity });
  const grants = createGrants(core);
  const appPasswords = createAppPasswords(core);
  const sessions = createSessions(core);
  const consents = createConsents(core);
  const firstCredentials = createFirstCredentials({ ...core, passkeys, ceremonies });
  const inviteAcceptance = createInviteAcceptance({ ...core, firstCredentials });

  return {
    ...methods.services,
    authenticate: createAuthenticate(core),
    catchUp: core.cache.catchUp,
    accountLinks: createAccountLinks(core),
    accounts: core.accounts,
    accountChanges: createAccountFeed(core),
    waysIn: core.waysIn,
    emailChange: createEmailChange(core),
    groups: createGroups(core),
    claims: core.claims,
    sessions,
    newBrowsers: core.newBrowsers,
    lockouts: core.lockouts,
    setup: createSetup(core),
    settings: createSettings(core),
    checklist: createChecklist(core),
    twoStep,
    secondStep,
    keyStep: createKeyStep({ ...core, secondStep, ceremonies: methods.services.securityKeyCeremonies }),
    invites: createInvites(core),
    inviteAcceptance,
    signUpRequests: createSignUpRequests({ ...core, inviteAcceptance }),
    signUps: createSignUps({ ...core, firstCredentials, inviteAcceptance }),
    approvals: createApprovals(core),
    firstUsernames: createFirstUsernames(core),
    ownAccount: createOwnAccount({ ...core, appPasswords, consents, sessions, twoStep }),
    apps: createApps(core),
    appActivity,
    entryStep: createEntryStep({ ...core, appActivity }),
    appIcons: createAppIcons(core),
    appPasswords,
    handOffs: createHandOffs(core),
    clientApps: createClientApps(core),
    authorize,
    consents,
    grants,
    deviceCodes: createDeviceCodes({ ...core, grants }),
    deviceApprovals: createDeviceApprovals({ ...core, authorize }),
    issuedTokens: createIssuedTokens(core),
    signingKeys: createSigningKeys(core),
    apiKeys: createApiKeys(core),
    signedTokens: core.signedTokens,
    spaces: createSpaces(core),
    registrations: createRegistrations({ ...core, participantLinks }),
    participants: createParticipants(core),
    participantLinks,
    audit: core.audit,
    languages: core.languages,
    outbox: core.outbox,
    imports: createImports({ ...core, participantLinks }),
    uploads: createUploads(core),
    exportAll: createExport(core),
    openHeldMail: createOpenHeldMail(core),
    sendMailAgain: createSendMailAgain(core),
    cleanUp: createCleanUp(core),
    checkStorage,
  };
}
