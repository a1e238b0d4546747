import { z } from 'zod';
import { instance } from './arguments.js';
import type { Postern } from './types.js';

/** What `lazyPostern` returns, or an instance. */
export type PosternSource = Postern | (() => Promise<Postern>);

/** The usual mistake is to call it, and so to pass a promise. */
export const posternSource = z.custom(
  (value) => typeof value === 'function' || instance.safeParse(value).success,
  'an instance or what lazyPostern() returns, without calling it',
);

export function openerOf(source: PosternSource): () => Promise<Postern> {
  return typeof source === 'function' ? source : async () => source;
}
