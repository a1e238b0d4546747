import type { Config } from '../../../base/config/schema.js';
import { PosternError } from '../../../base/errors.js';
import { isLoopbackHost, parseAddress } from '../../../base/network.js';

/** Browsers make passkeys only for a host name, never an IP address, and only on https or localhost. */
function hasWebAuthn({ url }: Config): boolean {
  const { protocol, hostname } = new URL(url);
  return parseAddress(hostname) === null && (protocol === 'https:' || isLoopbackHost(hostname));
}

export const arePasskeysOn = (config: Config): boolean => config.methods.passkey && hasWebAuthn(config);

export const areSecurityKeysOn = (config: Config): boolean =>
  config.twoStep.securityKeys && hasWebAuthn(config);

export function requireSecurityKeysOn(config: Config): void {
  if (!areSecurityKeysOn(config)) throw new PosternError('method_off');
}

export function requirePasskeysOn(config: Config): void {
  if (!arePasskeysOn(config)) throw new PosternError('method_off');
}
