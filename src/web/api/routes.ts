import { sessionCsrfToken } from '../http/csrf.js';
import { account } from '../http/guards.js';
import { json } from '../http/responses.js';
import { endpoint, type Route } from '../http/routes.js';
import type { Site } from '../site.js';

export function apiRoutes({ keys }: Site): Route[] {
  return [
    endpoint('GET', '/api/session', account, (_visit, { principal, session }) =>
      json({ principal, session, csrfToken: sessionCsrfToken(keys, session) }),
    ),
  ];
}
