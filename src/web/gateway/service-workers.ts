import type { ProxiedApp } from '../../auth/apps/app.js';
import { isPlainAndRemote } from '../../base/network.js';
import type { HeaderReader } from '../http/request.js';

// An app's service worker may answer every GET for a page from its cache, so that /.postern/… never reaches the
// proxy. Such workers let a POST through. That costs a page and a script, so redirects stay where there is no worker.

/** Browsers run service workers only over https and on loopback. */
export const canHaveWorker = (app: ProxiedApp): boolean => !isPlainAndRemote(app.url);

interface Departure {
  method: string;
  headers: HeaderReader;
  /** Whether the browser holds a cookie of the app, live or not. */
  hasVisited: boolean;
  isRetry: boolean;
}

/** Whether a browser that leaves to sign in should come back by POST. A forced reload passes a worker only once. */
export function returnsByPost(app: ProxiedApp, { method, headers, hasVisited, isRetry }: Departure): boolean {
  // The nonce for a POST is a Secure cookie, which not every browser takes from http://localhost.
  if (!canHaveWorker(app) || (isRetry && app.url.startsWith('http:'))) return false;
  return method === 'POST' || (hasVisited && headers.get('sec-fetch-mode') === 'navigate');
}
