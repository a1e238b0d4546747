import type { Config } from '../../base/config/schema.js';
import { hasCode, type PosternError } from '../../base/errors.js';
import { fileTooLarge } from '../../importing/imports.js';
import { readForm } from './form.js';
import type { Guard } from './guards.js';
import type { Route } from './routes.js';
import { Visit } from './visit.js';

/** How much of a file is read, and the answer to a larger one. */
export type UploadLimit = (config: Config) => { bytes: number; refusal(): PosternError };

const IMPORT_UPLOAD: UploadLimit = (config) => ({
  bytes: config.limits.importBytes,
  refusal: () => fileTooLarge(config.limits.importBytes),
});

/**
 * Routes whose form may carry a large file. The CSRF token is inside that form, so the guard is asked twice:
 * before a byte is read, whether the sender may open the page at all, and afterwards about the token.
 */
export function withUpload<Who>(
  guard: Guard<Who>,
  routesFor: (guard: Guard<Who>) => Route[],
  limit = IMPORT_UPLOAD,
): Route[] {
  async function admit(visit: Visit): Promise<Who> {
    if (visit.isSafe) return guard.admit(visit);
    const { site, request } = visit;
    const { url, headers } = request;
    await guard.admit(new Visit(site, { method: 'GET', url, headers, body: null, bodyUsed: false }));
    const { bytes, refusal } = limit(site.config);
    visit.form = await readForm(request, bytes + site.config.limits.bodyBytes).catch((error: unknown) => {
      throw hasCode(error, 'body_too_large') ? refusal() : error;
    });
    return guard.admit(visit);
  }
  return routesFor({ ...guard, admit }).map((route) => ({ ...route, readsOwnBody: true }));
}
