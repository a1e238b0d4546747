import type { Clock } from '../base/clock.js';
import type { Config } from '../base/config/schema.js';
import type { Outbox } from '../mail/outbox.js';
import type { Database } from '../storage/database.js';
import { purge } from '../storage/purge.js';

/** Returns how many rows of each kind went. */
export type CleanUp = (
  stopping?: AbortSignal,
) => Promise<Record<'sessions' | 'tokens' | 'counters' | 'audit' | 'mail', number>>;

interface Dependencies {
  db: Database;
  clock: Clock;
  config: Config;
  outbox: Outbox;
}

/** Only frees space: whatever has expired is refused whether or not it has been purged. */
export function createCleanUp({ db, clock, config, outbox }: Dependencies): CleanUp {
  const { keepAuditMs, keepMailMs, keepLinksMs } = config.cleanup;

  return async (stopping) => {
    const now = clock();
    await outbox.expire();
    return {
      sessions: await purge(db, { table: 'sessions', key: 'id', time: 'expires_at', until: now }, stopping),
      tokens: await purge(
        db,
        { table: 'tokens', key: 'hash', time: 'expires_at', until: now - keepLinksMs },
        stopping,
      ),
      counters: await purge(db, { table: 'counters', key: 'key', time: 'expires_at', until: now }, stopping),
      audit: await purge(db, { table: 'audit', key: 'id', time: 'at', until: now - keepAuditMs }, stopping),
      mail: await purge(
        db,
        { table: 'outbox', key: 'id', time: 'expires_at', until: now - keepMailMs },
        stopping,
      ),
    };
  };
}
