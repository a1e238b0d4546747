import type { Config } from '../../base/config/schema.js';

export const DISCOVERY_PATH = '/.well-known/openid-configuration';
export const USUAL_SCOPES = 'openid profile email groups';

/** The paths under the public URL, by the provider's names for them. */
export function endpointsOf({ paths: { openId } }: Pick<Config, 'paths'>) {
  return {
    authorization: `${openId}/authorize`,
    token: `${openId}/token`,
    userinfo: `${openId}/userinfo`,
    jwks: `${openId}/jwks`,
    revocation: `${openId}/revoke`,
    introspection: `${openId}/introspect`,
    end_session: `${openId}/logout`,
  };
}
