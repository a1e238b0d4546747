import { setImmediate as yieldToRequests } from 'node:timers/promises';
import type { Emitter } from '../../../base/events.js';
import { inTurns } from '../../../base/job.js';
import type { Database } from '../../../storage/database.js';
import type { AccountChange } from '../people/account-change.js';
import type { PosternEvents } from '../people/events.js';
import { entriesFrom, lastEntry } from '../people/feed-entries.js';
import { describeEntries, FEED_LIMITS, publishStrays } from './feed.js';

const EVENTS = {
  created: 'accountCreated',
  changed: 'accountChanged',
  disabled: 'accountDisabled',
  enabled: 'accountEnabled',
  removed: 'accountRemoved',
} as const;

/**
 * Returns a function that emits an event for each entry that the feed has gained since its last call. So listeners
 * hear only of what is committed, and whichever process did it. The first call only finds the end of the feed.
 */
export function createAnnouncer({ db, events }: { db: Database; events: Emitter<PosternEvents> }) {
  let position: number | undefined;

  function emit({ type, accountId, account }: AccountChange): void {
    if (type === 'removed') events.emit(EVENTS.removed, { accountId });
    else if (account && type !== 'existing') events.emit(EVENTS[type], { account });
  }

  async function announce(stopping?: AbortSignal): Promise<void> {
    if (position === undefined || !Object.values(EVENTS).some(events.isHeard)) {
      position = (await lastEntry(db))?.position ?? 0;
      return;
    }
    await publishStrays(db);
    while (!stopping?.aborted) {
      const entries = await entriesFrom(db, position + 1, FEED_LIMITS.usual);
      for (const change of await describeEntries(db, entries)) emit(change);
      position = entries.at(-1)?.position ?? position;
      if (entries.length < FEED_LIMITS.usual) return;
      await yieldToRequests();
    }
  }

  return inTurns(announce);
}
