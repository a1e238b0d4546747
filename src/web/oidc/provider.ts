import { decodeProtectedHeader } from 'jose';
import type { Configuration, JWK, TokenEndpointGrantContext } from 'oidc-provider';
import { CODE_MS } from '../../auth/oidc/authorizations.js';
import { CLAIMS_OF_SCOPE, SCOPES } from '../../auth/oidc/claims.js';
import { DEVICE_CODE_MS } from '../../auth/oidc/device/codes.js';
import type { SigningKey } from '../../auth/oidc/signing-keys.js';
import { SECOND_MS } from '../../base/clock.js';
import type { Site } from '../site.js';
import { adapterFor } from './adapter.js';
import { type Ask, bridge, type Context, exchangeOf, SESSION_COOKIE } from './bridge.js';
import { accountFor, sendCustomClaims } from './custom-claims.js';
import { announceInterval, DEVICE_FEATURE } from './device-adapter.js';
import { endpointsOf } from './endpoints.js';
import { errors, Provider } from './library.js';
import { createPolicy, draftGrant } from './policy.js';

const seconds = (ms: number): number => Math.ceil(ms / SECOND_MS);
const [ON, OFF] = [{ enabled: true }, { enabled: false }];

type Names = Parameters<Provider['registerGrantType']>[2];

/** Grant types and response modes can be changed only while the provider registers them. */
class PosternProvider extends Provider {
  /**
   * A client_credentials token gets no scope. Otherwise it would get any scope that the client named, and a service
   * might trust it.
   */
  override registerGrantType<Params extends object>(
    name: string,
    handler: (context: TokenEndpointGrantContext<Params>) => void | Promise<void>,
    fields?: Names,
    repeatable?: Names,
  ): void {
    super.registerGrantType(name, handler, name === 'client_credentials' ? [] : fields, repeatable);
  }

  /**
   * The provider's own form_post page has an inline script, so Postern takes the fields and renders the page
   * itself.
   */
  override registerResponseMode(...[name, handler]: Parameters<Provider['registerResponseMode']>): void {
    const note: typeof handler = (context, _uri, fields) => {
      exchangeOf(context).formPost = fields;
    };
    super.registerResponseMode(name, name === 'form_post' ? note : handler);
  }
}

type Policy = (
  context: Context,
  asker: { clientId: string; clientAuthMethod?: string | undefined },
  token: { clientId?: string | undefined; kind: string },
) => boolean;

const isOwn: Policy = (_context, asker, token) => token.clientId === asker.clientId;

/** A service has to check the token of a client that calls it. A person's token is of use at one client only. */
const mayIntrospect: Policy = (context, asker, token) =>
  isOwn(context, asker, token) || (token.kind === 'ClientCredentials' && asker.clientAuthMethod !== 'none');

/** A new refresh token lasts its usual time, or what is left of the authorization's if that is less. */
function refreshSeconds(
  { refreshTokenMs, refreshAbsoluteMs }: Site['config']['openId'],
  ageSeconds: number,
): number {
  const left = seconds(refreshAbsoluteMs ?? Number.POSITIVE_INFINITY) - ageSeconds;
  // The token in hand was issued before the limit was set or lowered.
  if (left <= 0) throw new errors.InvalidGrant('the authorization is too old');
  return Math.min(seconds(refreshTokenMs), left);
}

/**
 * Any app on a phone can claim a custom scheme and catch the code. The client's secret is no defence, since the thief
 * would hand the code to the client's own server.
 */
function leavesTheWeb({ oidc }: Context): boolean {
  return !/^https?:/.test(String(oidc.params?.redirect_uri));
}

function configure({ config, services, wordings }: Site, keys: SigningKey[]): Configuration {
  const { tokenMs, requirePkce } = config.openId;
  const noPage = (): void => {};

  return {
    adapter: (model) => adapterFor(services, model),
    jwks: { keys: keys as JWK[] },
    routes: endpointsOf(config),
    cookies: { names: { session: SESSION_COOKIE } },
    scopes: [...SCOPES],
    claims: CLAIMS_OF_SCOPE,
    discovery: { ui_locales_supported: wordings.offered().length > 0 ? wordings.offered() : undefined },
    // Many clients never call userinfo, so the ID token has the claims too.
    conformIdTokenClaims: false,
    responseTypes: ['code'],
    clientAuthMethods: ['client_secret_basic', 'client_secret_post', 'none'],
    enabledJWA: { idTokenSigningAlgValues: ['RS256'] },
    allowOmittingSingleRegisteredRedirectUri: false,
    pkce: {
      required: (context, client) =>
        requirePkce || client.clientAuthMethod === 'none' || leavesTheWeb(context),
    },
    features: {
      clientCredentials: ON,
      introspection: { enabled: true, allowedPolicy: mayIntrospect },
      revocation: { enabled: true, allowedPolicy: isOwn },
      backchannelLogout: ON,
      deviceFlow: DEVICE_FEATURE,
      rpInitiatedLogout: { enabled: true, logoutSource: noPage, postLogoutSuccessSource: noPage },
      devInteractions: OFF,
      dPoP: OFF,
      pushedAuthorizationRequests: OFF,
      resourceIndicators: OFF,
    },
    ttl: {
      AuthorizationCode: seconds(CODE_MS),
      DeviceCode: seconds(DEVICE_CODE_MS),
      AccessToken: seconds(tokenMs),
      ClientCredentials: seconds(tokenMs),
      IdToken: seconds(tokenMs),
      RefreshToken: (_context, token) => refreshSeconds(config.openId, token.totalLifetime()),
      // The provider never stores these.
      Grant: 1,
      Interaction: 1,
      Session: 1,
    },

    interactions: { policy: createPolicy(), url: () => '/' },
    loadExistingGrant: draftGrant,
    issueRefreshToken: () => true,
    rotateRefreshToken: true,
    // Whether a token has ended with its session is decided with its grant, in auth/oidc/grants.ts.
    expiresWithSession: () => false,
    // A foreign origin is not refused, only kept from reading the answer: see client-routes.ts.
    clientBasedCORS: () => true,
    findAccount: (_context, id) => accountFor(services, id),
    renderError(context, refusal) {
      exchangeOf(context).refusal = refusal;
    },
  };
}

/** A logout token has the key, issuer, audience and subject of an ID token. Only its type tells it from a hint. */
function refuseOtherTypesAsHints({ IdToken }: Provider): void {
  const validate = IdToken.validate.bind(IdToken);
  IdToken.validate = async (jwt, client) => {
    const { typ = 'JWT' } = decodeProtectedHeader(jwt);
    if (typ !== 'JWT') throw new errors.InvalidRequest('id_token_hint is not an ID token');
    return validate(jwt, client);
  };
}

/**
 * URIs are checked when they are saved, in auth/oidc/client-settings.ts. The provider's own check would refuse a client
 * that is both a website and a phone app.
 */
function trustSavedUris({ Client }: Provider): void {
  const { Schema } = Client as unknown as { Schema: { prototype: { redirectUris(): void } } };
  Schema.prototype.redirectUris = () => {};
}

/** The protocol engine, for one set of signing keys. */
export function openProvider(site: Site, keys: SigningKey[]): Ask {
  const provider = new PosternProvider(site.urls.base, configure(site, keys));
  // Client secrets are stored as hashes, and replacing this method is the library's only way to check one. Each
  // provider has Client and IdToken classes of its own, so neither change reaches a host app's provider. Both
  // depend on when the library calls the method, so package.json pins its exact version.
  provider.Client.prototype.compareClientSecret = function (this: { clientId: string }, secret: string) {
    const { secrets = [secret.trim()], visit } = exchangeOf(Provider.ctx);
    return site.services.clientApps.hasSecret(this.clientId, secrets, visit.requester);
  };
  announceInterval(provider);
  refuseOtherTypesAsHints(provider);
  trustSavedUris(provider);
  sendCustomClaims(provider);
  return bridge(provider);
}
