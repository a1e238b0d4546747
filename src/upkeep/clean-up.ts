import { sql } from 'kysely';
import { purgeFeed } from '../auth/core/accounts/feed.js';
import type { SessionStore } from '../auth/core/sessions/store.js';
import { FLOW_PURPOSES } from '../auth/core/tokens/flows.js';
import type { WaysIn } from '../auth/core/ways-in/ways-in.js';
import { inviteServiceOn } from '../auth/invites/invites.js';
import { purgeOpenId } from '../auth/oidc/purge.js';
import type { Clock } from '../base/clock.js';
import type { Config } from '../base/config/schema.js';
import type { Outbox } from '../mail/outbox.js';
import { purgeChanges } from '../storage/changes.js';
import type { Database } from '../storage/database.js';
import { purge } from '../storage/purge.js';
import { eraseFromIndexes } from '../storage/search.js';

/** Returns how many rows of each kind went. */
export type CleanUp = (
  stopping?: AbortSignal,
) => Promise<Record<'sessions' | 'tokens' | 'counters' | 'audit' | 'mail', number>>;

interface Dependencies {
  db: Database;
  clock: Clock;
  config: Config;
  outbox: Outbox;
  sessionStore: SessionStore;
  waysIn: WaysIn;
}

/** Only frees space: whatever has expired is refused whether or not it has been purged. */
export function createCleanUp({ db, clock, config, outbox, sessionStore, waysIn }: Dependencies): CleanUp {
  const { keepAuditMs, keepMailMs, keepInvitesMs, keepLinksMs } = config.cleanup;

  return async (stopping) => {
    const now = clock();
    await outbox.expire();
    await purgeFeed(db, config.cleanup.keepAccountChanges, stopping);
    await purge(db, { table: 'uploads', key: 'id', time: 'expires_at', until: now }, stopping);
    const tokens = { table: 'tokens', key: 'hash', time: 'expires_at' } as const;
    const links = await purge(
      db,
      { ...tokens, until: now - keepLinksMs, only: sql`purpose <> 'invite'` },
      stopping,
    );
    const flows = await purge(
      db,
      {
        ...tokens,
        until: now,
        only: sql`purpose in (${sql.join([...FLOW_PURPOSES, ...waysIn.flowPurposes])})`,
      },
      stopping,
    );
    const sessions = await sessionStore.purge(stopping);
    await purgeChanges(db, stopping);
    await eraseFromIndexes(db, stopping);
    const issued = await purgeOpenId(db, config, now, stopping);
    return {
      sessions,
      tokens: links + flows + issued + (await inviteServiceOn(db, { config, clock }).cleanUp(keepInvitesMs)),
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
