import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type Config, MIN_SECRET_LENGTH } from '../base/config/schema.js';
import { ensurePrivateFile } from '../base/data-dir.js';
import { cannotStart } from '../base/errors.js';
import { deriveKeys, type Keys, randomToken, sign } from '../base/secrets.js';
import { readTextFile } from '../base/text-file.js';
import type { Database } from './database.js';

const FILE_NAME = 'master-secret';

async function storedFingerprint(db: Database): Promise<string | null> {
  const row = await db.sql.selectFrom('installation').select('secret_fingerprint').executeTakeFirstOrThrow();
  return row.secret_fingerprint;
}

/**
 * Derives the keys from the master secret, generating one for a new installation. The database remembers
 * a fingerprint of it: with another secret, what is encrypted would be lost without a word.
 */
export async function loadKeys(
  db: Database,
  { secret, dataDir }: Pick<Config, 'secret' | 'dataDir'>,
): Promise<Keys> {
  const file = join(dataDir, FILE_NAME);
  const fix = `Put the original back in ${file}, or set it as secret (POSTERN_SECRET).`;
  const isNew = (await storedFingerprint(db)) === null;
  if (secret === undefined && !isNew && !existsSync(file)) {
    throw cannotStart(`The master secret of this database is missing. ${fix}`);
  }

  const master =
    secret ?? readTextFile(ensurePrivateFile(dataDir, FILE_NAME, `${randomToken()}\n`), 'dataDir').trim();
  if (master.length < MIN_SECRET_LENGTH) throw cannotStart(`The master secret is too short. ${fix}`);

  const keys = deriveKeys(master);
  const fingerprint = sign(keys.fingerprint, 'installation');
  if (isNew) {
    await db.sql
      .updateTable('installation')
      .set({ secret_fingerprint: fingerprint })
      .where('secret_fingerprint', 'is', null)
      .execute();
  }
  if ((await storedFingerprint(db)) !== fingerprint) {
    throw cannotStart(`The master secret has changed since this database was set up. ${fix}`);
  }
  return keys;
}
