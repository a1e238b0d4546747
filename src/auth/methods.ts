import type { Config } from '../base/config/schema.js';
import { PosternError } from '../base/errors.js';

export function requireMethod({ methods }: Config, method: keyof Config['methods']): void {
  if (!methods[method]) throw new PosternError('method_off');
}
