import crypto from 'node:crypto';
import { syncBuiltinESMExports } from 'node:module';
import { promisify } from 'node:util';
import { onTestFinished } from 'vitest';

const original = crypto.generateKeyPair;
const generate = promisify(original);
/** Lists of key pairs, by the arguments that made them. They last as long as the process. */
const made = new Map();

function replaceGenerator(generateKeyPair) {
  Object.assign(crypto, { generateKeyPair });
  syncBuiltinESMExports();
}

/**
 * Finding primes costs more than a whole installation. Until this test ends, it gets the key pairs that earlier tests
 * were given for the same arguments, each once, so that no two of its own are alike.
 */
export function reuseKeyPairs() {
  if (crypto.generateKeyPair !== original) return;
  const taken = new Map();
  function next(...args) {
    const kind = JSON.stringify(args);
    const index = taken.get(kind) ?? 0;
    taken.set(kind, index + 1);
    if (!made.has(kind)) made.set(kind, []);
    made.get(kind)[index] ??= generate(...args);
    return made.get(kind)[index];
  }
  replaceGenerator(Object.assign((...args) => original(...args), { [promisify.custom]: next }));
  onTestFinished(() => replaceGenerator(original));
}
