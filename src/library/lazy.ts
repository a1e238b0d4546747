import { isBuilding } from '../base/config/building.js';
import { cannotStart } from '../base/errors.js';
import { callback, checker, fields } from './arguments.js';
import { createPostern } from './create.js';
import type { PosternOptions } from './options.js';
import type { Postern } from './types.js';

/** Resolves to the instance, and opens it if this is the first call. */
export type LazyPostern = () => Promise<Postern>;

/** Bundles and hot reloads run the host's code many times, but never this module: see src/for-bundlers. */
const instances = new Map<string, Promise<Postern>>();

const check = checker('lazyPostern', { options: fields({}), onOpen: callback.optional() });

/**
 * `createPostern` for frameworks that build, bundle and reload an app's code. Nothing opens before the first call, or
 * during a build. Calls with the same `url` and database share one instance in a process, and `onOpen` runs once for it.
 */
export function lazyPostern(options: PosternOptions, onOpen?: (postern: Postern) => unknown): LazyPostern {
  check(options, onOpen);
  const key = JSON.stringify([options.url, options.dataDir, options.databaseUrl]);

  async function open(): Promise<Postern> {
    if (isBuilding()) {
      throw cannotStart(
        'Postern does not open during a build, so a page that uses it cannot be prerendered. ' +
          'In Next.js, call a guard or connection() first. In SvelteKit, set prerender = false.',
      );
    }
    const postern = await createPostern(options);
    try {
      await onOpen?.(postern);
    } catch (error) {
      await postern.close();
      throw error;
    }
    return postern;
  }

  return () => {
    const opening =
      instances.get(key) ??
      open().catch((error) => {
        // The database may be back for the next request.
        instances.delete(key);
        throw error;
      });
    instances.set(key, opening);
    return opening;
  };
}
