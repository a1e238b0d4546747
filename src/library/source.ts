import type { Postern } from './types.js';

/** What `lazyPostern` returns, or an instance. */
export type PosternSource = Postern | (() => Promise<Postern>);

export function openerOf(source: PosternSource): () => Promise<Postern> {
  if (typeof source === 'function') return source;
  if (typeof source?.guard === 'function') return async () => source;
  throw new TypeError('Pass what lazyPostern() returns, without calling it, or an instance of Postern.');
}
