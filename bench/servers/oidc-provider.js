// Plain oidc-provider with its memory adapter, set to issue the same tokens and claims as Postern.
import { generateKeyPairSync } from 'node:crypto';
import { createServer } from 'node:http';
import Provider from 'oidc-provider';
import { personAt } from '../rig/people.js';

const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
const provider = new Provider('https://auth.example.com', {
  clients: [{ ...JSON.parse(process.env.CLIENT), grant_types: ['authorization_code', 'refresh_token'] }],
  jwks: { keys: [privateKey.export({ format: 'jwk' })] },
  routes: { token: '/oidc/token', userinfo: '/oidc/userinfo' },
  claims: { profile: ['name', 'preferred_username'], email: ['email', 'email_verified'], groups: ['groups'] },
  conformIdTokenClaims: false,
  features: { devInteractions: { enabled: false } },
  ttl: { AccessToken: 900, IdToken: 900, Grant: 900, RefreshToken: 900 },
  issueRefreshToken: () => true,
  rotateRefreshToken: true,
  findAccount: (_context, sub) => ({
    accountId: sub,
    claims() {
      const { name, username, email } = personAt(Number(sub));
      return { sub, name, preferred_username: username, email, email_verified: true, groups: ['staff'] };
    },
  }),
});

/** The library has no sign-in of its own. Getting a code is not timed, so this gives one to whoever is named. */
async function authorize(query, accountId) {
  const { client_id: clientId, redirect_uri: redirectUri, scope } = query;
  const grant = new provider.Grant({ accountId, clientId });
  grant.addOIDCScope(scope);
  const code = new provider.AuthorizationCode({
    accountId,
    client: await provider.Client.find(clientId),
    grantId: await grant.save(),
    redirectUri,
    scope,
    codeChallenge: query.code_challenge,
    codeChallengeMethod: query.code_challenge_method,
  });
  return `${redirectUri}?code=${await code.save()}`;
}

const handle = provider.callback();
createServer(async (request, response) => {
  if (!request.url.startsWith('/oidc/authorize?')) return handle(request, response);
  const query = Object.fromEntries(new URL(request.url, provider.issuer).searchParams);
  response.writeHead(303, { location: await authorize(query, query.state) }).end();
}).listen(Number(process.env.PORT), '127.0.0.1');
