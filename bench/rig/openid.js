// An app that signs people in by OpenID Connect, with a client secret and PKCE.
import { hash } from 'node:crypto';
import { demand } from './load.js';
import { personAt, tokenOf } from './people.js';
import { ACTOR, withInstance } from './seed-postern.js';

const CALLBACK = 'https://forge.example.com/callback';
const VERIFIER = tokenOf('verifier');

/** Returns the client's metadata. */
export async function addClient({ settings }) {
  const { client, secret } = await withInstance(settings, ({ services }) =>
    services.clientApps.add({ name: 'forge', redirectUris: [CALLBACK] }, ACTOR),
  );
  return { client_id: client.id, client_secret: secret, redirect_uris: [CALLBACK] };
}

export function relyingParty({ url }, { client_id, client_secret }) {
  async function token(fields) {
    const headers = {
      authorization: `Basic ${btoa(`${client_id}:${client_secret}`)}`,
      'content-type': 'application/x-www-form-urlencoded',
    };
    const body = String(new URLSearchParams(fields));
    const tokens = JSON.parse(
      (await demand(200, url, { method: 'POST', path: '/oidc/token', headers, body })).body,
    );
    if (!tokens.id_token || !tokens.refresh_token) throw new Error(`${fields.grant_type} left out a token`);
    return tokens;
  }

  return {
    /** `headers` are those of the browser in which the person with this index is signed in. */
    async authorize(index, headers) {
      const query = new URLSearchParams({
        client_id,
        redirect_uri: CALLBACK,
        response_type: 'code',
        scope: 'openid profile email groups',
        state: index,
        code_challenge: hash('sha256', VERIFIER, 'base64url'),
        code_challenge_method: 'S256',
      });
      const answer = await demand(303, url, { path: `/oidc/authorize?${query}`, headers });
      return {
        email: personAt(index).email,
        code: new URL(answer.headers.location).searchParams.get('code'),
      };
    },
    exchange: async ({ email, code }) => ({
      email,
      ...(await token({
        grant_type: 'authorization_code',
        code,
        redirect_uri: CALLBACK,
        code_verifier: VERIFIER,
      })),
    }),
    refresh: async ({ email, refresh_token }) => ({
      email,
      ...(await token({ grant_type: 'refresh_token', refresh_token })),
    }),
    async userinfo({ email, access_token }) {
      const headers = { authorization: `Bearer ${access_token}` };
      const { body } = await demand(200, url, { path: '/oidc/userinfo', headers });
      if (!body.includes(email)) throw new Error(`userinfo answered ${body}, not ${email}`);
    },
  };
}
