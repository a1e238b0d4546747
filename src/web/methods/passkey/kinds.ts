import { arePasskeysOn, areSecurityKeysOn } from '../../../auth/methods/passkey/switch.js';

/** Passkeys and security keys have the same pages, with these differences. */
export const KINDS = {
  passkey: {
    slug: 'passkeys',
    /** Their service, and the start of their keys in the catalogue. */
    name: 'passkeys',
    isOn: arePasskeysOn,
    added: 'passkeyAdded',
    removed: 'passkeyRemoved',
  },
  securityKey: {
    slug: 'security-keys',
    name: 'securityKeys',
    isOn: areSecurityKeysOn,
    added: 'securityKeyAdded',
    removed: 'securityKeyRemoved',
  },
} as const;
