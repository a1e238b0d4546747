import { type Child, createContext } from 'hono-jsx/jsx';
import type { Authenticated } from '../../auth/core/people/principal.js';
import type { PosternError } from '../../base/errors.js';
import type { Urls } from '../../base/urls.js';
import type { Wording } from '../../base/wording.js';
import { logLikelyCause } from './likely-causes.js';
import { respond } from './responses.js';
import type { HttpSite, Visit } from './visit.js';

interface Circumstances {
  /** Whom the route's guard admitted. */
  who?: Authenticated | null;
  /** Why the request was refused. It sets the status, and forms show it. */
  error?: PosternError;
}

/** What any component may ask for, so that it need not be handed down through every page. */
export interface View extends Circumstances, HttpSite {
  visit: Visit;
  t: Wording['t'];
  path: Urls['path'];
}

// Rendering is synchronous, so this holds one request's view only while that request's page is written.
export const ViewContext = createContext<View | null>(null);

export function render(visit: Visit, content: Child, circumstances: Circumstances): Response {
  const { site } = visit;
  if (circumstances.error) logLikelyCause(visit, circumstances.error);
  const view: View = { ...site, ...circumstances, visit, t: site.wording.t, path: site.urls.path };
  const markup = <ViewContext.Provider value={view}>{content}</ViewContext.Provider>;
  const response = respond(
    `<!doctype html>${markup}`,
    'text/html; charset=utf-8',
    circumstances.error,
    site.methodStatuses,
  );
  if (site.wording.dir) {
    response.headers.set('Content-Language', site.wording.lang);
    response.headers.set('Vary', 'Accept-Language, Cookie');
  }
  return response;
}
