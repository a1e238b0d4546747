import { randomBytes } from 'node:crypto';
import type { Queryable, Transaction } from '../../../storage/database.js';
import type { AccountFeedTable, AccountNotesTable } from '../../../storage/feed-tables.js';
import { insertAll } from '../../../storage/insert-all.js';

// A sequence would not do for the feed: on PostgreSQL a smaller number can commit after a larger one, behind a reader's
// cursor. So triggers only leave notes, and whoever holds the directory's lock numbers those that it can see.

const NOTES_AT_ONCE = 5000;

export type FeedEntry = AccountFeedTable;
type Note = Pick<AccountNotesTable, 'subject' | 'type'>;

export function lastEntry(db: Queryable): Promise<FeedEntry | undefined> {
  return db.sql
    .selectFrom('account_feed')
    .selectAll()
    .orderBy('position', 'desc')
    .limit(1)
    .executeTakeFirst();
}

export function entriesFrom(db: Queryable, position: number, limit: number): Promise<FeedEntry[]> {
  const entries = db.sql.selectFrom('account_feed').selectAll().where('position', '>=', position);
  return entries.orderBy('position').limit(limit).execute();
}

export async function hasNotes(db: Queryable): Promise<boolean> {
  return (await db.sql.selectFrom('account_notes').select('id').limit(1).execute()).length > 0;
}

/** Call it with the directory locked. */
export async function appendEntries(
  tx: Transaction,
  entries: Pick<FeedEntry, 'account_id' | 'type'>[],
): Promise<void> {
  const next = ((await lastEntry(tx))?.position ?? 0) + 1;
  const stamp = randomBytes(6).toString('hex');
  const rows = entries.map(({ account_id, type }, at) => ({ position: next + at, stamp, account_id, type }));
  await insertAll(tx, 'account_feed', rows);
}

/** One statement reads and deletes, so a note that is committed meanwhile is not lost. */
async function takeNotes(tx: Transaction): Promise<Note[]> {
  const oldest = tx.sql.selectFrom('account_notes').select('id').orderBy('id').limit(NOTES_AT_ONCE);
  const notes = await tx.sql.deleteFrom('account_notes').where('id', 'in', oldest).returningAll().execute();
  return notes.sort((a, b) => a.id - b.id);
}

/**
 * Turns the notes into entries of the feed. Call it with the directory locked. A reader is handed each account as it
 * is by then, so of the many notes that one change can leave, the first is enough.
 */
export async function publishNotes(tx: Transaction): Promise<void> {
  const [accounts, groups] = [new Set<string>(), new Set<string>()];

  async function membersOnce(group: string): Promise<string[]> {
    if (groups.has(group)) return [];
    groups.add(group);
    const members = tx.sql.selectFrom('group_members').select('account_id').where('group_name', '=', group);
    return (await members.execute()).map((member) => member.account_id);
  }

  for (let isLast = false; !isLast; ) {
    const notes = await takeNotes(tx);
    isLast = notes.length < NOTES_AT_ONCE;
    const entries: Pick<FeedEntry, 'account_id' | 'type'>[] = [];
    // A removal first takes the account's password and groups, which is no news.
    for (const { subject, type } of notes) if (type === 'removed') accounts.add(subject);
    for (const note of notes) {
      const type = note.type === 'group' ? 'changed' : note.type;
      for (const id of note.type === 'group' ? await membersOnce(note.subject) : [note.subject]) {
        if (type === 'changed' && accounts.has(id)) continue;
        if (type === 'changed' || type === 'created') accounts.add(id);
        entries.push({ account_id: id, type });
      }
    }
    if (entries.length > 0) await appendEntries(tx, entries);
  }
}
