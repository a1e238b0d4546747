import { PosternError } from '../../../base/errors.js';
import { requireCount } from '../../../base/text.js';
import type { Database } from '../../../storage/database.js';
import { purge } from '../../../storage/purge.js';
import type { AccountChange, AccountChanges, AccountChangesQuery } from '../people/account-change.js';
import { accountsAfter, findAccounts } from '../people/account-queries.js';
import { lockDirectory } from '../people/directory.js';
import {
  appendEntries,
  entriesFrom,
  type FeedEntry,
  hasNotes,
  lastEntry,
  publishNotes,
} from '../people/feed-entries.js';

export const FEED_LIMITS = { usual: 500, largest: 1000 };

/**
 * A cursor names an entry by its position and its random stamp, and holds while that entry is there. So it also fails
 * on a database that has gone back, by whatever means, and has since used the position again.
 */
interface Cursor extends Pick<FeedEntry, 'position' | 'stamp'> {
  /** While the accounts are being listed, the id of the last one. */
  listed?: string | undefined;
}

function writeCursor({ position, stamp, listed }: Cursor): string {
  return `${position}.${stamp}${listed ? `.${listed}` : ''}`;
}

function parseCursor(text: string): Cursor {
  const [, position, stamp, listed] = /^(\d{1,15})\.([\da-f]{12})(?:\.([\w-]{1,64}))?$/.exec(text) ?? [];
  if (stamp === undefined) throw new PosternError('cursor_invalid', { field: 'cursor' });
  return { position: Number(position), stamp, listed };
}

/** Publishes the changes that were made without the directory's lock, such as an email address being verified. */
export async function publishStrays(db: Database): Promise<void> {
  if (!(await hasNotes(db))) return;
  await db.transaction(async (tx) => {
    await lockDirectory(tx);
    await publishNotes(tx);
  });
}

/** The feed keeps only ids, so nothing else of an account outlives it there. */
export async function describeEntries(db: Database, entries: FeedEntry[]): Promise<AccountChange[]> {
  const accounts = await findAccounts(db, [...new Set(entries.map((entry) => entry.account_id))]);
  const byId = new Map(accounts.map((account) => [account.id, account]));
  return entries.flatMap(({ type, account_id: accountId }) =>
    type === 'start' ? [] : { type, accountId, account: byId.get(accountId) ?? null },
  );
}

export async function purgeFeed(db: Database, keep: number, stopping?: AbortSignal): Promise<void> {
  await publishStrays(db);
  const until = ((await lastEntry(db))?.position ?? 0) - keep;
  if (until > 0)
    await purge(db, { table: 'account_feed', key: 'position', time: 'position', until }, stopping);
}

export function createAccountFeed({ db }: { db: Database }) {
  /** An empty feed is given an entry that says nothing, for a cursor to name. */
  async function end(): Promise<Cursor> {
    const last = await lastEntry(db);
    if (last) return last;
    await db.transaction(async (tx) => {
      await lockDirectory(tx);
      await appendEntries(tx, [{ account_id: '', type: 'start' }]);
    });
    return end();
  }

  /** One read finds the cursor's own entry and those after it, so the clean-up cannot come between the two. */
  async function entriesAfter({ position, stamp }: Cursor, limit: number): Promise<FeedEntry[]> {
    const [own, ...later] = await entriesFrom(db, position, limit + 1);
    if (own?.position !== position || own.stamp !== stamp)
      throw new PosternError('cursor_expired', { field: 'cursor' });
    return later;
  }

  /** By id, so that a change meanwhile shifts no page. That change is in the feed, after the cursor's position. */
  async function list(cursor: Cursor, limit: number): Promise<AccountChanges> {
    await entriesAfter(cursor, 0);
    const accounts = await accountsAfter(db, cursor.listed ?? '', limit);
    return {
      items: accounts.map((account) => ({ type: 'existing', accountId: account.id, account })),
      cursor: writeCursor({ ...cursor, listed: accounts[limit - 1]?.id }),
      hasMore: true,
    };
  }

  return async function changes(query: AccountChangesQuery = {}): Promise<AccountChanges> {
    const limit = requireCount(query.limit ?? null, 'limit', FEED_LIMITS.largest) ?? FEED_LIMITS.usual;
    const cursor = typeof query.cursor === 'string' ? parseCursor(query.cursor) : undefined;
    await publishStrays(db);
    if (cursor === undefined || cursor.listed) return list(cursor ?? (await end()), limit);
    const later = await entriesAfter(cursor, limit + 1);
    const entries = later.slice(0, limit);
    return {
      items: await describeEntries(db, entries),
      cursor: writeCursor(entries.at(-1) ?? cursor),
      hasMore: later.length > limit,
    };
  };
}

export type AccountFeed = ReturnType<typeof createAccountFeed>;
