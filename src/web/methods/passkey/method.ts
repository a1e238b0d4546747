import type { PasskeyServices } from '../../../auth/methods/passkey/rules.js';
import type { Method } from '../method.js';

export const passkey: Method<PasskeyServices> = {
  loadRules: () => import('../../../auth/methods/passkey/rules.js'),
  loadPages: () => import('./pages.js'),
  statuses: {
    passkey_unknown: 401,
    passkey_counter: 401,
    passkey_not_found: 404,
    security_key_refused: 401,
    security_key_not_found: 404,
  },
};
