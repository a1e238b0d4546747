import { load } from './load.js';

export const { createInviteService, createPasskeyService, createPasswordService, PosternError } =
  await load<typeof import('../services.js')>('postern/services');
