import type { Provider, Account as ProviderAccount } from 'oidc-provider';
import { claimsOf, scopesIn } from '../../auth/oidc/claims.js';
import type { Services } from '../services.js';

// The provider sends only the claims that were named when it was configured, and custom claims change while it runs.
// So they travel beside the others under this key, and are added after its filter.
const CUSTOM = Symbol('custom claims');

export async function accountFor(
  { accounts, claims, languages }: Services,
  id: string,
): Promise<ProviderAccount | undefined> {
  const account = await accounts.find(id);
  if (account === undefined) return undefined;
  /** A custom claim named `locale` wins over the person's choice. */
  const profile = async () => {
    const { chosen } = await languages.of(account);
    return { ...(chosen && { locale: chosen }), ...(await claims.sentFor(account)) };
  };
  return {
    accountId: account.id,
    claims: async (_use, scope) => ({
      ...claimsOf(account),
      [CUSTOM]: scopesIn(scope).includes('profile') ? await profile() : {},
    }),
  };
}

/** Each provider has a Claims class of its own, so this does not reach a host app's provider. */
export function sendCustomClaims({ Claims: { prototype } }: Provider): void {
  const { result } = prototype;
  prototype.result = async function (this: { available: { [CUSTOM]?: object } }) {
    return { ...this.available[CUSTOM], ...(await result.call(this)) };
  };
}
