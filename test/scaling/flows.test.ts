import { describe, expect, test } from 'vitest';
import { relyingParty, withClient } from '../oidc/relying-party.js';
import { addPasskey, createAuthenticator, tryPasskey } from '../support/authenticator.js';
import { lacksRedis } from '../support/databases.js';
import { COMMAND, install, linkIn, PASSWORD } from '../support/installation.js';
import { codeAt, enrol, STEP_MS } from '../support/totp.js';
import { createVisitor } from '../support/visitor.js';

/** Two instances that take turns, request by request. So no form is posted to the one that showed it. */
async function twoInstances() {
  const first = await withClient({ database: 'redis' });
  const second = await install({ database: first.storage });
  let turn = 0;
  const send = (request) => [first, second][turn++ % 2].app.fetch(request, '192.0.2.1');
  const visitor = ({ headers } = {}) => createVisitor(send, first.config.url, headers);
  function advance(ms) {
    first.advance(ms);
    return second.advance(ms);
  }
  async function signIn() {
    const browser = visitor();
    await browser.submit('/login', { identifier: 'ann', password: PASSWORD });
    return browser;
  }
  const both = { ...first, visitor, advance, signIn };
  return { ...both, forge: relyingParty(both, first.forge) };
}

describe.skipIf(lacksRedis())('begun on one instance and finished on another', () => {
  test('a magic link, a passkey and a second step', async () => {
    const site = await twoInstances();
    const owner = site.visitor();
    await owner.submit('/login/link', { email: site.ann.email });
    await owner.submit(linkIn((await site.deliver())[0]));

    const passkey = createAuthenticator();
    await addPasskey(owner, passkey);
    expect(await (await tryPasskey(site, passkey)).browser.session()).not.toBeNull();

    const { seed } = await enrol(site, owner);
    const browser = await site.signIn();
    expect(await browser.session()).toBeNull();
    await browser.submit('/login/code', { code: codeAt(seed, site.advance(2 * STEP_MS)) });
    for (const one of [browser, browser, owner, owner]) expect(await one.session()).not.toBeNull();
  });

  test('OpenID Connect, whose tokens outlast a fresh sign-in and end with the session', async () => {
    const { forge, signIn, ann, services, db } = await twoInstances();
    const [leaver, suspect] = [await signIn(), await signIn()];
    const online = await forge.signIn(leaver);
    const offline = await forge.signIn(suspect, { scope: 'openid offline_access' });
    await leaver.submit('/login?again=1', { identifier: 'ann', password: PASSWORD });
    expect(online.claims).toMatchObject({ sub: ann.id, amr: ['pwd'] });
    for (const tokens of [online, offline]) expect(await forge.works(tokens)).toEqual([true, true, true]);

    await leaver.submit('/logout');
    await services.sessions.revoke((await suspect.session()).session.id, COMMAND);
    for (const tokens of [online, offline]) expect(await forge.works(tokens)).toEqual([false, false, false]);
    const logouts = db.sql.selectFrom('oidc_sign_ins').select('sid').where('next_attempt_at', 'is not', null);
    expect(await logouts.execute()).toHaveLength(2);
  });
});
