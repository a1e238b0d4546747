import { PERSON_KINDS } from '../../auth/people.js';
import { PosternError } from '../../base/errors.js';
import { withCsrfToken } from '../http/csrf.js';
import { anyone } from '../http/guards.js';
import { json } from '../http/responses.js';
import { endpoint, type Route } from '../http/routes.js';
import type { Site } from '../site.js';

export function apiRoutes({ keys }: Site): Route[] {
  return [
    // A browser may hold both kinds of session. The account's is told unless ?kind= asks for the other.
    endpoint('GET', '/api/session', anyone, async (visit) => {
      const wanted = visit.query.text('kind');
      const signedIn = await visit.firstSession(
        PERSON_KINDS.filter((kind) => wanted === '' || wanted === kind),
      );
      if (signedIn === null) throw new PosternError('sign_in_required');
      return json(withCsrfToken(keys, signedIn));
    }),
  ];
}
