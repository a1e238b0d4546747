import { expect, test } from 'vitest';
import { MINUTE_MS } from '../../src/base/clock.js';
import { onEveryStore } from '../support/databases.js';
import { COMMAND, install, PASSWORD } from '../support/installation.js';

const idOf = async (browser) => (await browser.session()).session.id;

onEveryStore('ending sessions', (database) => {
  test('signing out ends the session on the server, and only by POST', async () => {
    const { addAccount, signIn, events } = await install({ database });
    await addAccount();
    const browser = await signIn();
    const token = browser.cookies.get('postern_session');
    const { hidden } = await browser.get('/logout');
    expect(await browser.session()).not.toBeNull();
    await browser.post('/logout', hidden);
    expect(browser.cookies.has('postern_session')).toBe(false);
    browser.cookies.set('postern_session', token);
    expect(await browser.session()).toBeNull();
    expect((await browser.post('/logout', hidden)).status).toBe(303);
    expect(await events('sign_out')).toHaveLength(1);
  });

  test('people revoke one or all of their other sessions, and nobody else’s', async () => {
    const { addAccount, signIn, administrator } = await install({ database });
    await addAccount();
    const [here, second, third, other] = [
      await signIn(),
      await signIn(),
      await signIn(),
      await administrator(),
    ];
    const revoke = `/account/sessions/${await idOf(second)}/revoke`;
    const { links, hidden } = await here.get('/account');
    expect(links).toContain(revoke);
    expect((await here.post(`/account/sessions/${await idOf(other)}/revoke`, hidden)).status).toBe(404);
    await here.submit(revoke);
    expect(await second.session()).toBeNull();
    expect(await third.session()).not.toBeNull();
    await here.submit('/account/sessions/revoke');
    expect(await third.session()).toBeNull();
    expect([await here.session(), await other.session()]).not.toContain(null);
  });

  test('what an administrator does to end access holds on the next request', async () => {
    const { addAccount, signIn, administrator } = await install({ database });
    const admin = await administrator();
    for (const action of ['revoke', 'sign-out', 'disable', 'remove']) {
      const { id, email } = await addAccount({ email: `${action}@example.com` });
      const browser = await signIn(email);
      const page = action === 'revoke' ? `sessions/${await idOf(browser)}` : `accounts/${id}`;
      expect((await admin.submit(`/admin/${page}/${action}`)).status).toBe(303);
      expect(await browser.session()).toBeNull();
    }
  });

  test('sign-ins that race with disabling leave no session to come back with the account', async () => {
    const { addAccount, visitor, services } = await install({ database });
    const { id, email } = await addAccount();
    const attempts = Array.from({ length: 10 }, () =>
      visitor().submit('/login', { identifier: email, password: PASSWORD }),
    );
    await Promise.race(attempts);
    await services.accounts.disable(id, COMMAND);
    for (const { status } of await Promise.all(attempts)) expect([303, 401, 429]).toContain(status);
    await services.accounts.enable(id, COMMAND);
    expect(await services.sessions.count()).toBe(0);
  });

  test('a session that is refreshed while it is being revoked stays revoked', async () => {
    const { addAccount, signIn, advance } = await install({ database });
    await addAccount();
    const [here, there] = [await signIn(), await signIn()];
    const { hidden } = await here.get('/account');
    advance(MINUTE_MS);
    const revoking = here.post('/account/sessions/revoke', hidden);
    await Promise.all([revoking, ...Array.from({ length: 20 }, () => there.session())]);
    expect(await there.session()).toBeNull();
  });
});

test('with no session a script gets a 401 problem, and a person the sign-in page', async () => {
  const browser = (await install()).visitor();
  const answer = await browser.get('/api/session');
  expect(answer.headers.get('content-type')).toBe('application/problem+json');
  expect(answer.json()).toMatchObject({ status: 401, code: 'sign_in_required' });
  expect((await browser.get('/account')).location).toBe('http://localhost:8420/login?rd=%2Faccount');
});
