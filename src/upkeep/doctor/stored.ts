import { readStored } from '../../auth/settings/queries.js';
import { describeProblem, resolve } from '../../auth/settings/resolve.js';
import type { Loaded } from '../../base/config/load.js';
import { originOf } from '../../base/config/origin.js';
import { locksOf } from '../../base/config/storable.js';
import { deriveKeys } from '../../base/secrets.js';
import { withExisting } from '../../storage/existing.js';
import { findSecret } from '../../storage/master-secret.js';

/** The settings as a server would have them. If the database or its secret is amiss, the storage check says so. */
export function withStoredSettings(loaded: Loaded): Promise<Loaded> {
  const given = loaded.config;
  return withExisting(given, async (db, { fingerprint }) => {
    const found = findSecret(given, fingerprint);
    if (found === undefined) return loaded;
    const rows = await readStored(db, deriveKeys(found.secret));
    const { sources } = originOf(given);
    const { config, stored, problems } = resolve(given, locksOf(sources), rows);
    return { config, stored, sources, warnings: [...loaded.warnings, ...[...problems].map(describeProblem)] };
  }).catch(() => loaded);
}
