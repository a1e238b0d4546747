import type { ProxiedApp } from '../../auth/apps/app.js';
import type { ProxyName } from '../../auth/apps/proxy-config.js';
import type { AppPasswordCaller } from '../../auth/core/people/principal.js';
import { APP_PASSWORD_PREFIX } from '../../auth/core/sessions/app-password.js';
import { hasCode, PosternError } from '../../base/errors.js';
import type { HeaderReader } from '../http/request.js';
import { problem } from '../http/responses.js';
import type { Visit } from '../http/visit.js';

/**
 * The app password in a request's Basic credentials. It is known by its prefix, so an app's own passwords pass by
 * unread. It says whose it is, so the username beside it is ignored.
 */
export function appPasswordOf(headers: HeaderReader): string | undefined {
  const sent = headers.get('authorization');
  const encoded = sent === null ? undefined : /^basic +(\S+)$/i.exec(sent)?.[1];
  if (encoded === undefined) return undefined;
  const pair = Buffer.from(encoded, 'base64').toString();
  const value = pair.slice(pair.lastIndexOf(':') + 1).trim();
  return value.startsWith(APP_PASSWORD_PREFIX) ? value : undefined;
}

export async function ownerOfAppPassword(
  visit: Visit,
  proxy: ProxyName,
  app: ProxiedApp,
  value: string,
): Promise<AppPasswordCaller | null> {
  const { authenticate, appPasswords } = visit.site.services;
  const caller = await authenticate({ type: 'appPassword', app, value });
  if (caller) return caller;
  await appPasswords.countFailure(app, visit.requester).catch((error: unknown) => {
    // nginx turns a 429 from its check into a 500.
    throw proxy === 'nginx' && hasCode(error, 'rate_limited') ? new PosternError('forbidden') : error;
  });
  return null;
}

/** A browser would answer a challenge to a page's script with a password box, and then remember the password. */
export function isBrowser(headers: HeaderReader): boolean {
  return headers.has('sec-fetch-site') || headers.has('origin');
}

/** Many clients send a password only once they are asked. The realm is the host, since an app's name is free text. */
export function basicChallenge(visit: Visit, app: ProxiedApp): Response {
  const response = problem(visit, new PosternError('sign_in_required'));
  response.headers.set('WWW-Authenticate', `Basic realm="${new URL(app.url).host}", charset="UTF-8"`);
  return response;
}
