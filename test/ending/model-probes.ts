// Whether a credential works, found by presenting it over HTTP as its holder would.
import { bearer } from '../api/client.js';
import { checkAppPassword } from '../gateway/app-passwords.js';
import { tryPasskey } from '../support/authenticator.js';
import { PASSWORD } from '../support/installation.js';

/** A crash or a throttle is neither answer. */
function isAccepted({ status, text }) {
  if (status >= 500 || status === 429) throw new Error(`A probe got ${status}: ${text}`);
  return status < 400;
}

const opensSession = async (site, holder) => isAccepted(await site.visitor(holder).get('/api/session'));

/** A probe leaves no session behind, so that someone can hold a link and nothing else. */
async function signedIn(browser, answer, { kind }) {
  if (!isAccepted(answer)) return false;
  if (await browser.session()) await browser.submit(kind === 'account' ? '/logout' : '/participant/logout');
  return true;
}

/** A link that should work is only opened, since its form would spend it. Any other gets its form posted too. */
async function link({ site }, { url }, shouldWork) {
  const browser = site.visitor();
  if (isAccepted(await browser.get(url))) return true;
  if (shouldWork) return false;
  const { hidden } = await browser.get('/login');
  const answer = await browser.post(url, { ...hidden, password: PASSWORD });
  if (answer.status === 403) throw new Error(`A form was refused before its link was judged: ${answer.text}`);
  return isAccepted(answer);
}

const PROBES = {
  session: ({ site }, session) => opensSession(site, session),
  'signed token': ({ site }, { token }) => opensSession(site, { headers: bearer(token) }),
  key: ({ site }, { key }) => opensSession(site, { headers: { 'x-api-key': key } }),
  'half-finished sign-in': async ({ site }, waiting) =>
    isAccepted(await site.visitor(waiting).get('/login/code')),
  'mailed link': link,
  'handed link': link,
  'reset link': link,
  'email change': link,
  invite: link,
  'access token': async ({ app }, { tokens }) => isAccepted(await app.userinfo(tokens)),
  /** Each use replaces it, and using the earlier one again would revoke the grant. */
  async 'refresh token'({ app }, credential) {
    const answer = await app.refresh(credential.tokens);
    if (isAccepted(answer)) credential.tokens = answer.json();
    return isAccepted(answer);
  },
  'app password': async ({ site, wiki }, { password }) =>
    isAccepted(await checkAppPassword(site, wiki, password)),
  async password({ site }, { owner, password }) {
    const browser = site.visitor();
    return signedIn(browser, await browser.submit('/login', { identifier: owner.username, password }), owner);
  },
  async passkey({ site }, { owner, authenticator }) {
    const answer = await tryPasskey(site, authenticator);
    return signedIn(answer.browser, answer, owner);
  },
};

/** The kinds that an instance remembers having checked. */
export const CACHED = ['session', 'signed token', 'key'];

export const KINDS = Object.keys(PROBES);

export const probe = (world, credential, shouldWork) =>
  PROBES[credential.kind](world, credential, shouldWork);
