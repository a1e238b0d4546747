import { setTimeout as sleep } from 'node:timers/promises';
import { type RawBuilder, sql } from 'kysely';
import { fold } from '../base/identifiers.js';
import type { Database, Queryable } from './database.js';
import { PAUSE_MS } from './purge.js';
import { mayScan } from './scans.js';

/** With more matches than this, reading a list in its own order fills a page sooner than sorting them does. */
export const FEW = 300;
export const EVERY_ROW = sql<boolean>`true`;
const MERGED_PAGES = 50;

/** SQL folds only ASCII, so a column that is not stored folded is also tried against the search as typed. */
const spellingsOf = (search: string): string[] => [...new Set([fold(search), search])];

/** True where any of the columns contains the search, in which % and _ are ordinary characters. */
export function contains(columns: string[], search = ''): RawBuilder<boolean> {
  if (search === '') return EVERY_ROW;
  const patterns = spellingsOf(search).map((text) => `%${text.replace(/[!%_]/g, '!$&')}%`);
  const tests = columns.flatMap((column) =>
    patterns.map((pattern) => sql`lower(${sql.ref(column)}) like lower(${pattern}) escape '!'`),
  );
  return sql`(${sql.join(tests, sql` or `)})`;
}

/** Each quoted, so that no search is read as an operator. FTS5 would take a NUL for the end of its query. */
function trigramsOf(text: string): string[] {
  const runs = [...text.matchAll(/(?=([^\0]{3}))/gu)].map(([, run = '']) => `"${run.replaceAll('"', '""')}"`);
  return [...new Set(runs)];
}

/**
 * A condition that holds for all rows which contain the search, and for few others. It only spares `contains`
 * a reading of the whole table. Where it cannot, it is EVERY_ROW.
 */
export async function shortlist(
  db: Queryable,
  table: 'accounts' | 'participants' | 'audit',
  search = '',
): Promise<RawBuilder<boolean>> {
  const spellings = spellingsOf(search).map(trigramsOf);
  if (db.kind !== 'sqlite' || spellings.some((trigrams) => trigrams.length === 0)) return EVERY_ROW;
  const query = spellings.map((trigrams) => `(${trigrams.join(' ')})`).join(' OR ');
  const index = sql.table(`${table}_trigrams`);
  const rows = await db.sql
    .selectFrom(index.as('found'))
    .select(sql<number>`rowid`.as('id'))
    .where(sql<boolean>`${index} match ${query}`)
    .limit(FEW + 1)
    .$call(mayScan)
    .execute();
  if (rows.length > FEW) return EVERY_ROW;
  return sql`${sql.table(table)}.rowid in (select value from json_each(${JSON.stringify(rows.map(({ id }) => id))}))`;
}

/** One step of rewriting an index. Negative `pages` begin a rewrite of all of it. Says whether there was work. */
function merge(db: Database, index: RawBuilder<unknown>, pages: number): Promise<boolean> {
  return db.transaction(async (tx) => {
    const total = tx.sql.selectNoFrom(sql<number>`total_changes()`.as('changes'));
    const before = await total.executeTakeFirstOrThrow();
    await sql`insert into ${index} (${index}, rank) values ('merge', ${sql.lit(pages)})`.execute(tx.sql);
    // The command itself counts as one change.
    return (await total.executeTakeFirstOrThrow()).changes - before.changes > 1;
  });
}

/**
 * FTS5 only marks a row as deleted, and its trigrams would still spell the name of someone who was removed.
 * This rewrites the indexes of people without them, in steps so that no request waits long.
 */
export async function eraseFromIndexes(db: Database, stopping?: AbortSignal): Promise<void> {
  if (db.kind !== 'sqlite') return;
  for (const index of [sql.table('accounts_trigrams'), sql.table('participants_trigrams')]) {
    for (
      let pages = -MERGED_PAGES;
      !stopping?.aborted && (await merge(db, index, pages));
      pages = MERGED_PAGES
    )
      await sleep(PAUSE_MS);
  }
}
