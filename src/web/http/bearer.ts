import { API_KEY_PREFIX } from '../../auth/api-keys/api-key.js';
import type { Credential } from '../../auth/core/sessions/authenticate.js';
import { SIGNED_TOKEN_PREFIX } from '../../auth/core/sessions/signed-tokens.js';
import type { HeaderReader } from './request.js';

export function bearerValueOf(headers: HeaderReader): string | undefined {
  const value = headers.get('authorization');
  return value === null ? undefined : /^bearer +(\S+)$/i.exec(value)?.[1];
}

/**
 * The API key or signed token in a request's headers. Both are known by their prefix, so the keys and
 * tokens that an app issues itself pass by unread. A browser never adds these headers unasked, so a
 * request that carries one needs no CSRF token; and it stands or falls by it, whatever its cookies.
 */
export function bearerOf(headers: HeaderReader): Credential | undefined {
  const key = headers.get('x-api-key');
  if (key?.startsWith(API_KEY_PREFIX)) return { type: 'apiKey', value: key };
  const value = bearerValueOf(headers);
  if (value?.startsWith(API_KEY_PREFIX)) return { type: 'apiKey', value };
  return value?.startsWith(SIGNED_TOKEN_PREFIX) ? { type: 'signedToken', value } : undefined;
}
