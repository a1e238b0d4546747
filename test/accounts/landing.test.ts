import { expect, test } from 'vitest';
import { HOUR_MS } from '../../src/base/clock.js';
import { ANN, DASHBOARD, installParty } from '../spaces/party.js';
import { COMMAND, install, linkIn, PASSWORD } from '../support/installation.js';

const WIKI = { name: 'Wiki <b>', url: 'https://wiki.example.com' };
const OFFER = 'Set up a passkey';

test('people land on the apps that admit them, one click from their settings', async () => {
  const { services, addAccount, signIn } = await install();
  await addAccount();
  const ann = await signIn();
  expect((await ann.get('/account')).text).toContain('Where you are signed in');

  await services.apps.add({ name: 'Vault', url: 'https://vault.example.com', groups: ['admins'] }, COMMAND);
  expect((await ann.get('/account')).text).toContain('No app is open to you yet');
  await services.apps.add(WIKI, COMMAND);
  const page = await ann.get('/account');
  expect(page.heading).toBe('Your apps');
  expect(page.text).toContain(WIKI.name);
  expect(page.text).not.toMatch(/Vault|Where you are signed in/);
  expect(page.links).toContain('/account/settings');

  expect((await ann.get('/account/name')).links).toContain('/account/settings');
  const saved = await ann.get((await ann.submit('/account/name', { name: 'Ann' })).location);
  expect(saved.text).toMatch(/name has been changed.*Where you are signed in/);
});

test('settings offer to link a website only where someone signs in with one', async () => {
  const offers = async (settings) => {
    const { addAccount, signIn } = await install(settings);
    await addAccount();
    return (await (await signIn()).get('/account/settings')).links.includes('/account/websites/new');
  };
  expect([await offers(), await offers({ indieAuth: { adminMe: 'https://example.com/' } })]).toEqual([
    false,
    true,
  ]);
});

test('the sign-in page names a registered app, and nothing that a link says', async () => {
  const { services, visitor } = await install();
  await services.apps.add(WIKI, COMMAND);
  const { client } = await services.clientApps.add(
    { name: 'Forge', redirectUris: ['https://forge.example.com/cb'] },
    COMMAND,
  );
  const named = async (rd) =>
    /Continue to (.*?) There is no administrator/.exec(
      (await visitor().get(`/login?${new URLSearchParams({ rd })}`)).text,
    )?.[1];

  expect(await named(`/apps/enter?rd=${WIKI.url}/page`)).toBe(WIKI.name);
  expect(await named(`/oidc/authorize?client_id=${client.id}&client_name=Bank`)).toBe('Forge');
  for (const rd of [
    '/apps/enter?rd=https://bank.example.com/',
    '/apps/enter?rd=Bank',
    '/oidc/authorize?client_id=Forge',
    '/oidc/authorize?client_id=%00',
    `/account?client_id=${client.id}`,
  ]) {
    expect(await named(rd), rd).toBeUndefined();
  }
});

test.each([
  [{ username: 'Ada' }, 'Ada'],
  [{}, null],
])(
  'set-up with %o names the administrator %s, and offers a passkey for a while',
  async (fields, username) => {
    const { services, visitor, advance } = await install();
    const { url } = await services.setup.issueLink();
    const ada = visitor();
    const usual = { email: 'ada@example.com', password: PASSWORD };
    expect((await ada.submit(url, { ...usual, username: 'a:b' })).status).toBe(400);
    const { location } = await ada.submit(url, { ...usual, ...fields });
    expect((await ada.session()).principal.username).toBe(username);
    expect((await ada.get(location)).links).toContain('/account/passkeys/new?rd=%2Fadmin');
    advance(HOUR_MS);
    expect((await ada.get(location)).text).not.toContain(OFFER);
  },
);

test('an account that is not new is not offered a passkey', async () => {
  const { addAccount, signIn, advance } = await install();
  await addAccount();
  expect((await (await signIn()).get('/account')).text).toContain(OFFER);
  advance(HOUR_MS);
  expect((await (await signIn()).get('/account')).text).not.toContain(OFFER);
});

test.each(['/login/link', '/forgot-password'])(
  'a guest is taken to their space, and gets their link from %s as if unknown',
  async (path) => {
    const { join, visitor, deliver, urls } = await installParty();
    expect((await (await join()).get('/')).location).toBe(urls.origin + DASHBOARD);

    const ask = (email) => visitor().submit(`${path}?rd=/admin`, { email });
    const [known, unknown] = [await ask(ANN.email), await ask('nobody@example.com')];
    expect([known.status, known.location]).toEqual([unknown.status, unknown.location]);
    const mails = await deliver();
    expect(mails).toMatchObject([{ to: ANN.email }]);
    expect((await visitor().submit(linkIn(mails[0]))).location).toBe(urls.origin + DASHBOARD);
  },
);

test('with no mail transport, no page promises a mail', async () => {
  const { register, visitor, addAccount, signIn } = await installParty({ transport: null });
  await addAccount({ emailVerified: false });
  const ann = await signIn();
  const pages = [
    await visitor().get((await register(ANN)).location),
    ...(await Promise.all(
      [
        '/login/link',
        '/login/link?sent=1',
        '/forgot-password',
        '/participant/login?sent=1',
        '/account/email',
        '/account/email/verify',
        '/account?done=emailRequested',
        '/account?done=verificationSent',
      ].map((path) => ann.get(path)),
    )),
  ];
  for (const { status, text } of pages) {
    expect(status).toBe(200);
    expect(text).toContain('This site does not send mail');
    expect(text).not.toMatch(/Check your email|we (will send|have sent|sent)|on its way/i);
  }
});
