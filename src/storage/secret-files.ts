import { existsSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { cannotStart, rootMessage } from '../base/errors.js';
import { deriveKeys, type Keys, sign } from '../base/secrets.js';
import { readTextFile } from '../base/text-file.js';
import { writeWholeFile } from '../base/whole-file.js';

// The generated secret in use is "master-secret". Any other, retired or about to take over, is
// "master-secret.<id>". So wherever a rotation stops, the secret that the database asks for is in one of the two.

export const SECRET_FILE = 'master-secret';

export function fingerprintOf(keys: Keys): string {
  return sign(keys.fingerprint, 'installation');
}

/** A short name for a secret, by which a person can pair it with a backup. */
export function secretId(fingerprint: string): string {
  return Buffer.from(fingerprint, 'base64url').toString('hex', 0, 6);
}

export function spareFile(dataDir: string, fingerprint: string): string {
  return join(dataDir, `${SECRET_FILE}.${secretId(fingerprint)}`);
}

export function readSecretFile(file: string): string | undefined {
  try {
    return readTextFile(file, 'dataDir').trim();
  } catch (error) {
    if (existsSync(file)) throw error;
    return undefined;
  }
}

async function write(file: string, secret: string): Promise<void> {
  try {
    await mkdir(dirname(file), { recursive: true, mode: 0o700 });
    await writeWholeFile(file, `${secret}\n`, { overwrite: true });
  } catch (error) {
    throw cannotStart(`Cannot write ${file} (${rootMessage(error)}). Give this user access.`, error);
  }
}

export async function keepSpare(dataDir: string, secret: string): Promise<void> {
  await write(spareFile(dataDir, fingerprintOf(deriveKeys(secret))), secret);
}

/** Makes a spare the secret in use. The one that it displaces becomes a spare, since older backups need it. */
export async function putInUse(dataDir: string, secret: string): Promise<void> {
  const file = join(dataDir, SECRET_FILE);
  const displaced = readSecretFile(file);
  if (displaced && displaced !== secret) await keepSpare(dataDir, displaced);
  await write(file, secret);
  await rm(spareFile(dataDir, fingerprintOf(deriveKeys(secret))), { force: true });
}
