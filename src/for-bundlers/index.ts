import { load } from './load.js';

export const { createPostern, lazyPostern, PosternError } =
  await load<typeof import('../index.js')>('postern');
