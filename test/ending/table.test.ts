import { expect, test } from 'vitest';
import { GRANTS, WHAT_ENDS } from '../../src/auth/core/ending/table.js';
import { addPasskey, createAuthenticator } from '../support/authenticator.js';
import { onEveryStore } from '../support/databases.js';
import { COMMAND } from '../support/installation.js';
import { enrol } from '../support/totp.js';
import { accountHolder, guestHolder, installForHolders, keyHolder } from './holders.js';

const NEW_PASSWORD = 'harbour kettle sixteen plums';
const DASHBOARD = '/participant/dashboard';

// What a case `ends` is a list of probes, or of whole columns. Everything else has to go on working.
const OTHER_SESSIONS = ['sessions.there', 'sessions.byPasskey'];
const EMAIL_CHANGE = ['emailChanges', 'mail.emailChange'];
const OWN_LINKS = ['ownLinks', 'mail.ownLink'];
const PENDING = [...OWN_LINKS, 'halfFinished', ...EMAIL_CHANGE];
const ISSUED = ['issued', 'mail.issued'];
const ALL_IN_USE = ['sessions', ...PENDING, 'knownBrowsers', 'appGrants', 'appPasswords', ...ISSUED];
const ONE_FACTOR = [
  ...['sessions.here', 'sessions.there'],
  ...['appGrants.here', 'appGrants.there', 'appGrants.staffOnly'],
  ...['appPasswords.here', 'appPasswords.there', 'appPasswords.staffOnly'],
  ...EMAIL_CHANGE,
];

async function submit(browser, path, fields) {
  const { status, text } = await browser.submit(path, fields);
  expect(status, text).toBe(303);
}

async function revokeThere({ here, there }, home) {
  await submit(here, `${home}/sessions/${(await there.session()).session.id}/revoke`);
}

async function addAndRemovePasskey({ here }, home, list = home) {
  const pages = async () => (await here.get(list)).links.filter((href) => /passkeys\/.+\/remove$/.test(href));
  const before = await pages();
  await addPasskey(here, createAuthenticator(), { name: 'Stolen', home });
  await submit(
    here,
    (await pages()).find((href) => !before.includes(href)),
  );
}

const inConsole = async (site, path) => submit(await site.signIn('root'), `/admin/${path}`);
const mailedLink = async (site, { id }, kind) =>
  (await site.mailFrom(() => site.services.accountLinks.send(id, kind, COMMAND))).link;
async function takeOver(site, path) {
  const asker = site.visitor();
  const { link } = await site.mailFrom(() => asker.submit(path, { email: 'ann@example.com' }));
  for (const browser of [site.visitor(), asker]) await submit(browser, link);
}

const changeGroup = (site, fields) => site.services.groups.update({ name: 'ann-admins', ...fields }, COMMAND);

const ACCOUNT_CASES = [
  {
    reason: 'removed',
    how: 'and the names are given to a new account',
    async cause(ann, site) {
      await inConsole(site, `accounts/${ann.id}/remove`);
      await site.addAccount({ username: 'ann', password: undefined, groups: ann.memberOf });
    },
    ends: [...ALL_IN_USE, 'invitesFor', 'credentials', 'mail'],
  },
  {
    reason: 'disabled',
    how: 'and enabled again',
    async cause(ann, site) {
      await inConsole(site, `accounts/${ann.id}/disable`);
      await inConsole(site, `accounts/${ann.id}/enable`);
    },
    ends: [...ALL_IN_USE, 'invitesFor'],
  },
  {
    reason: 'demoted',
    how: 'from every group, and put back',
    cause: (ann) => ann.join([]).then(() => ann.join(ann.memberOf)),
    ends: ['appGrants.staffOnly', 'appPasswords.staffOnly', ...ISSUED],
  },
  {
    reason: 'demoted',
    how: 'but still an administrator',
    cause: (ann) => ann.join(['ann-admins']),
    ends: ['appGrants.staffOnly', 'appPasswords.staffOnly'],
  },
  {
    reason: 'demoted',
    how: 'as a group loses its permission, and gets it back',
    async cause(_, site) {
      await changeGroup(site, { permissions: [] });
      await changeGroup(site, { permissions: ['admin'] });
    },
    ends: ISSUED,
  },
  {
    reason: 'renamed',
    how: 'by an administrator',
    async cause(ann, site) {
      ann.username = 'anna';
      await site.services.accounts.update(ann.id, { username: 'anna' }, COMMAND);
    },
    ends: ['invitesFor'],
  },
  {
    reason: 'passwordChanged',
    how: 'on the account page',
    async cause(ann) {
      ann.password = NEW_PASSWORD;
      await submit(ann.here, '/account/password', { password: NEW_PASSWORD });
    },
    ends: [...OTHER_SESSIONS, ...PENDING, 'knownBrowsers', 'appGrants', 'appPasswords', ...ISSUED],
  },
  {
    reason: 'passwordReset',
    how: 'by a mailed link',
    async cause(ann, site) {
      ann.password = NEW_PASSWORD;
      await submit(site.visitor(), await mailedLink(site, ann, 'reset'), { password: NEW_PASSWORD });
    },
    ends: ALL_IN_USE,
  },
  {
    reason: 'emailChanged',
    how: 'by its owner, and changed back',
    async cause({ id, actor }, site) {
      for (const email of ['other@example.com', 'ann@example.com'])
        await site.services.accounts.update(id, { email }, actor);
    },
    ends: [...PENDING, 'invitesFor'],
  },
  {
    reason: 'emailReplaced',
    how: 'by someone else, and changed back',
    async cause({ id }, site) {
      for (const email of ['other@example.com', 'ann@example.com'])
        await site.services.accounts.update(id, { email }, COMMAND);
    },
    ends: [...ALL_IN_USE, 'invitesFor'],
  },
  {
    reason: 'emailClaimed',
    how: 'by a magic link in another browser',
    options: { emailVerified: false },
    cause: async (ann, site) => submit(site.visitor(), await mailedLink(site, ann, 'signIn')),
    ends: [...ALL_IN_USE, 'credentials'],
  },
  {
    reason: 'secondFactorAdded',
    how: 'on the account page',
    options: { isEnrolled: false },
    cause: (ann, site) => enrol(site, ann.here),
    ends: [...OTHER_SESSIONS, 'halfFinished', ...EMAIL_CHANGE, 'appGrants', 'appPasswords'],
  },
  {
    reason: 'secondFactorRemoved',
    how: 'on the account page',
    cause: (ann) => submit(ann.here, '/account/two-step/off'),
    ends: [...OTHER_SESSIONS, ...PENDING, 'appGrants', 'appPasswords', ...ISSUED, 'credentials.secondFactor'],
  },
  {
    reason: 'secondFactorReset',
    how: 'in the console',
    cause: (ann, site) => inConsole(site, `accounts/${ann.id}/reset-two-step`),
    ends: [...ALL_IN_USE, 'credentials.secondFactor'],
  },
  {
    reason: 'credentialRemoved',
    how: 'a passkey',
    cause: (ann) => addAndRemovePasskey(ann, '/account', '/account/settings'),
    ends: [...OTHER_SESSIONS, ...PENDING, 'appGrants', 'appPasswords', ...ISSUED],
  },
  {
    reason: 'credentialRemoved',
    how: 'a website, by an administrator',
    cause: (ann, site) => site.services.websites.unlink(ann.id, 'https://ann.example/', COMMAND),
    ends: ['sessions', ...PENDING, 'appGrants', 'appPasswords', ...ISSUED, 'credentials.website'],
  },
  {
    reason: 'credentialRemoved',
    how: 'an identity, with its provider',
    cause: (_, site) => site.services.providers.remove('ann', COMMAND),
    ends: ['sessions', ...PENDING, 'appGrants', 'appPasswords', ...ISSUED, 'credentials.identity'],
  },
  {
    reason: 'credentialRemoved',
    how: 'a provider that is turned off, and on again',
    async cause(_, site) {
      for (const isEnabled of [false, true])
        await site.services.providers.update('ann', { isEnabled }, COMMAND);
    },
    ends: ['sessions', ...PENDING, 'appGrants', 'appPasswords', ...ISSUED],
  },
  {
    reason: 'twoStepRequired',
    how: 'by joining a group, and leaving it',
    options: { isEnrolled: false },
    cause: (ann) => ann.join([...ann.memberOf, 'strict']).then(() => ann.join(ann.memberOf)),
    ends: ONE_FACTOR,
  },
  {
    reason: 'twoStepRequired',
    how: 'of a group, and lifted',
    options: { isEnrolled: false },
    async cause(_, site) {
      for (const requiresTwoStep of [true, false]) await changeGroup(site, { requiresTwoStep });
    },
    ends: ONE_FACTOR,
  },
  {
    reason: 'linkTakenOver',
    how: 'which as any sign-in link ends the other ones',
    cause: (_, site) => takeOver(site, '/login/link'),
    ends: [
      'ownLinks.magic',
      'ownLinks.recovery',
      'mail.ownLink',
      'halfFinished',
      ...EMAIL_CHANGE,
      'knownBrowsers',
    ],
  },
  {
    reason: 'sessionRevoked',
    how: 'on the account page',
    cause: (ann) => revokeThere(ann, '/account'),
    ends: ['sessions.there', 'appGrants.there', 'appPasswords.there', 'halfFinished', ...EMAIL_CHANGE],
  },
  {
    reason: 'signedOutEverywhere',
    how: 'on the account page',
    cause: (ann) => submit(ann.here, '/account/sessions/revoke'),
    ends: [...OTHER_SESSIONS, ...PENDING, 'knownBrowsers', 'appGrants', 'appPasswords', ...ISSUED],
  },
  {
    reason: 'everyoneSignedOut',
    how: 'by this administrator',
    cause: (ann) => submit(ann.here, '/admin/sessions/revoke'),
    ends: [...OTHER_SESSIONS, ...PENDING, 'appGrants', 'appPasswords', ...ISSUED],
    endsForBystander: ['sessions', ...PENDING, 'appGrants', 'appPasswords', ...ISSUED],
  },
];

const GUEST_CASES = [
  {
    reason: 'removed',
    how: 'by an organiser',
    cause: ({ id }, site) => site.services.participants.remove(id, COMMAND),
    ends: ['sessions', 'ownLinks', 'credentials', 'mail'],
  },
  {
    reason: 'removed',
    how: 'with the space',
    cause: ({ space }, site) => site.services.spaces.remove(space.id, COMMAND),
    ends: ['sessions', 'ownLinks', 'credentials', 'mail'],
  },
  {
    reason: 'withdrew',
    how: 'and registered again',
    async cause({ here }, site) {
      await submit(here, `${DASHBOARD}/withdraw`);
      await submit(site.visitor(), '/spaces/ann/register', { name: 'Ann', email: 'ann@example.com' });
    },
    ends: ['sessions', 'ownLinks', 'credentials', 'mail'],
  },
  {
    reason: 'emailClaimed',
    how: 'by a mailed link in another browser',
    cause: (ann, site) => submit(site.visitor(), ann.mailedLink),
    ends: ['sessions', ...OWN_LINKS, 'credentials'],
  },
  {
    reason: 'credentialRemoved',
    how: 'a passkey',
    cause: (ann) => addAndRemovePasskey(ann, DASHBOARD),
    ends: ['sessions.there', ...OWN_LINKS],
  },
  {
    reason: 'sessionRevoked',
    how: 'on the dashboard',
    cause: (ann) => revokeThere(ann, DASHBOARD),
    ends: ['sessions.there'],
  },
  {
    reason: 'signedOutEverywhere',
    how: 'on the dashboard',
    cause: (ann) => submit(ann.here, `${DASHBOARD}/sessions/revoke`),
    ends: ['sessions.there', ...OWN_LINKS],
  },
  {
    reason: 'everyoneSignedOut',
    how: 'in the console',
    cause: (_, site) => inConsole(site, 'sessions/revoke'),
    ends: ['sessions', ...OWN_LINKS],
    endsForBystander: ['sessions', ...OWN_LINKS],
  },
];

const KEY_CASES = [
  {
    reason: 'keyRevoked',
    how: 'and its name given to a new key',
    async cause({ id }, site) {
      await site.services.apiKeys.revoke(id, COMMAND);
      await site.services.apiKeys.add({ name: 'ann' }, COMMAND);
    },
    ends: ISSUED,
  },
];

const CASES = [
  ...ACCOUNT_CASES.map((one) => ({ ...one, who: 'an account', equip: accountHolder })),
  ...GUEST_CASES.map((one) => ({ ...one, who: 'a guest', equip: guestHolder })),
  ...KEY_CASES.map((one) => ({ ...one, who: 'a key', equip: keyHolder })),
];

const columnOf = (probe) => probe.split('.')[0];

async function expectEnded({ probes }, ends, whose) {
  const ended = [];
  for (const [name, works] of Object.entries(probes)) if (!(await works())) ended.push(name);
  const expected = Object.keys(probes).filter((name) => ends.includes(name) || ends.includes(columnOf(name)));
  expect.soft(ended, whose).toEqual(expected);
}

test('every reason has a case, and every kind of grant a probe', async () => {
  expect(new Set(CASES.map(({ reason }) => reason))).toEqual(new Set(Object.keys(WHAT_ENDS)));
  const { probes } = await accountHolder(await installForHolders('sqlite'), 'ann');
  expect(new Set(Object.keys(probes).map(columnOf))).toEqual(new Set(GRANTS));
});

onEveryStore('what ends', (database) => {
  for (const { who, reason, how, equip, options, cause, ends, endsForBystander = [] } of CASES) {
    test(`${who}, ${reason}: ${how}`, async () => {
      const site = await installForHolders(database);
      const [ann, bystander] = [await equip(site, 'ann', options), await equip(site, 'bob', options)];
      await cause(ann, site);
      await expectEnded(ann, ends, 'the holder');
      await expectEnded(bystander, endsForBystander, 'the bystander');
    });
  }
});
