import { hash as digest } from 'node:crypto';
import * as argon2 from '@node-rs/argon2';
import bcrypt from 'bcrypt';
import type { Config } from '../../base/config/schema.js';

export type HashSettings = Pick<Config['passwords'], 'algorithm' | 'argon2' | 'bcryptCost'>;

/** Django's form for bcrypt over a SHA-256 of the password. */
const PREHASHED = 'bcrypt_sha256$';
const BCRYPT_HASH = /^\$2[aby]\$\d\d\$[./A-Za-z0-9]{53}$/;

/** bcrypt reads 72 bytes, its end marker included. What would not fit is digested first, never cut. */
function fitsBcrypt(password: string): boolean {
  return Buffer.byteLength(password) < 72 && !password.includes('\0');
}

function compareBcrypt(password: string, stored: string): Promise<boolean> {
  // $2y$ is PHP's and Apache's name for $2b$, and $2a$ differs from them only by a length bug.
  return bcrypt.compare(password, stored.replace(/^\$2[ay]/, '$2b'));
}

async function matches(password: string, stored: string): Promise<boolean> {
  if (stored.startsWith('$argon2')) return argon2.verify(stored, password).catch(() => false);
  if (stored.startsWith(PREHASHED)) {
    return compareBcrypt(digest('sha256', password, 'hex'), stored.slice(PREHASHED.length));
  }
  return BCRYPT_HASH.test(stored) && compareBcrypt(password, stored);
}

/** Hashes and checks passwords on the thread pool. It has no storage and no queue. */
export function createHasher({ algorithm, argon2: cost, bcryptCost }: HashSettings) {
  const argon2Prefix = `$argon2id$v=19$m=${cost.memoryKib},t=${cost.iterations},p=${cost.parallelism}$`;
  const bcryptPrefix = `$2b$${String(bcryptCost).padStart(2, '0')}$`;
  // Well-formed, at today's cost, and the hash of nothing.
  const decoy =
    algorithm === 'argon2id'
      ? `${argon2Prefix}${'A'.repeat(22)}$${'A'.repeat(43)}`
      : bcryptPrefix + '.'.repeat(53);

  async function hash(typed: string): Promise<string> {
    const password = typed.normalize('NFC');
    if (algorithm === 'argon2id') {
      return argon2.hash(password, {
        memoryCost: cost.memoryKib,
        timeCost: cost.iterations,
        parallelism: cost.parallelism,
      });
    }
    if (fitsBcrypt(password)) return bcrypt.hash(password, bcryptCost);
    return PREHASHED + (await bcrypt.hash(digest('sha256', password, 'hex'), bcryptCost));
  }

  /** With no stored hash it does the same work against a decoy, so the time taken gives nothing away. */
  async function verify(typed: string, stored: string | null): Promise<boolean> {
    // Other systems hash what was typed, so a hash from elsewhere may be of the uncomposed form.
    for (const password of new Set([typed.normalize('NFC'), typed])) {
      if (await matches(password, stored ?? decoy)) return stored !== null;
    }
    return false;
  }

  /** Whether a hash that this password has just matched should be replaced by one made today. */
  function isOutdated(stored: string, typed: string): boolean {
    if (algorithm === 'argon2id') return !stored.startsWith(argon2Prefix);
    return !stored.startsWith(fitsBcrypt(typed.normalize('NFC')) ? bcryptPrefix : PREHASHED + bcryptPrefix);
  }

  return { hash, verify, isOutdated };
}

export type Hasher = ReturnType<typeof createHasher>;
