export { createClient } from './browser/client.js';
export type {
  Client,
  ClientOptions,
  Done,
  Refusal,
  RefusalCode,
  SessionState,
  SignInResult,
} from './browser/types.js';
