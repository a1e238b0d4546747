import { z } from 'zod';
import { mayBeStoredHash } from '../../auth/methods/password/foreign-hashes.js';
import { createHasher } from '../../auth/methods/password/hasher.js';
import { readHash } from '../../auth/methods/password/schemes.js';
import { parseConfig } from '../../base/config/parse.js';
import { checker, text } from '../arguments.js';
import { misuse } from './checks.js';

/** The kind and cost of new hashes: Argon2id with m=19456, t=2, p=1 unless set. */
export interface PasswordServiceOptions {
  algorithm?: 'argon2id' | 'bcrypt';
  argon2?: { memoryKib?: number; iterations?: number; parallelism?: number };
  bcryptCost?: number;
}

/** Password hashing off the event loop, with no storage and no rules about length or strength. */
export interface PasswordService {
  hash(password: string): Promise<string>;
  /** False for a wrong password or an unreadable hash. Pass null for an unknown user: it takes as long. Swapped arguments reject. */
  verify(password: string, hash: string | null): Promise<boolean>;
  /** Whether a hash that this password has just matched should be made anew. */
  isOutdated(hash: string, password: string): boolean;
}

const checkOptions = checker('createPasswordService', { options: z.looseObject({}, 'an object') });
const checkHash = checker('hash', { password: text });
const checkVerify = checker('verify', {
  password: text,
  hash: z.string('a string, or null for an unknown user').nullable(),
});

/**
 * Anyone can type a hash as their password, so that alone proves nothing. The other argument, which no visitor
 * chooses, must also be something that is never stored in a hash's place.
 */
function refuseSwap(method: string, order: string, password: string | undefined, hash: string | null): void {
  if (hash === null || mayBeStoredHash(hash) || readHash(password ?? '') === undefined) return;
  throw misuse(method, 'hash', `the arguments are swapped. The order is ${method}(${order})`);
}

/** A cost outside the bounds of the `passwords` settings is refused. */
export function createPasswordService(options: PasswordServiceOptions = {}): PasswordService {
  checkOptions(options);
  const service = createHasher(parseConfig({ passwords: options }, {}).passwords);
  // Only bcrypt looks at the password.
  const checkOutdated = checker('isOutdated', {
    hash: text,
    password: options.algorithm === 'bcrypt' ? text : text.nullish(),
  });
  return {
    async hash(password) {
      checkHash(password);
      return service.hash(password);
    },
    async verify(password, hash) {
      checkVerify(password, hash);
      refuseSwap('verify', 'password, hash', password, hash);
      return service.verify(password, hash);
    },
    isOutdated(hash, password) {
      checkOutdated(hash, password);
      refuseSwap('isOutdated', 'hash, password', password, hash);
      return service.isOutdated(hash, password);
    },
  };
}
