import { setTimeout as sleep } from 'node:timers/promises';
import { sql } from 'kysely';
import type { Logger } from '../base/logger.js';
import type { Database, Queryable } from './database.js';
import { PAUSE_MS } from './purge.js';

// The table `access_changes` lists whom each committed change was about, in commit order. Only triggers write it.

/** Each has three triggers that are counted here. A cached read may use no other table. */
export const WATCHED_TABLES = [
  'accounts',
  'api_keys',
  'apps',
  'group_members',
  'group_permissions',
  'groups',
  'participants',
  'redis_sessions',
  'sessions',
  'spaces',
] as const;

/** A reader that is further behind starts afresh, so the clean-up keeps no more. */
const MOST_READ = 1000;
const PURGED_AT_ONCE = 20_000;
const ANYONE = '*';

/** The stamp is random. After a restore or a failover a position can come again, but not with the same stamp. */
interface Marker {
  position: number;
  stamp: number;
}

/** The ids of people, keys and apps. */
export type Changed = readonly string[] | 'everything';

const isSame = (a: Marker | undefined, b: Marker): boolean =>
  a?.position === b.position && a.stamp === b.stamp;

const WORKING_TRIGGERS = {
  sqlite: sql`(select 1 from sqlite_master where type = 'trigger' and name glob tbl_name || '_changes_*')`,
  postgres: sql`(select 1 from pg_trigger where tgname ^@ 'changes_' and pg_table_is_visible(tgrelid)
    and tgenabled = 'O' and current_setting('session_replication_role') <> 'replica')`,
};

/** A tool that copies a database may leave the triggers behind, or leave them disabled. */
async function areChangesRecorded(db: Queryable): Promise<boolean> {
  const triggers = await db.sql.selectFrom(WORKING_TRIGGERS[db.kind].as('found')).selectAll().execute();
  return triggers.length >= 3 * WATCHED_TABLES.length;
}

const NOT_RECORDED =
  'Some of the database\'s triggers are missing or disabled, so session checks are not cached and are slower. To get them back, make a backup with "postern backup" and restore it into an empty database.';

/** Returns a function that says what has changed since it last succeeded. Call it once at a time. */
export function followChanges(db: Database, log: Logger): () => Promise<Changed> {
  const table = db.sql.selectFrom('access_changes').select(['position', 'stamp']);
  const readNewest = db.prepareConstant(table.orderBy('position', 'desc').limit(sql.lit(1)));
  let seen: Marker | undefined;
  let isRecorded = true;

  /** Unless the rows lead all the way from one marker to the other, anything may have happened. */
  async function between(from: Marker, to: Marker): Promise<Changed> {
    const [first, ...later] = await table
      .select('subject')
      .where('position', '>=', from.position)
      .where('position', '<=', to.position)
      .orderBy('position')
      .limit(MOST_READ)
      .execute();
    const subjects = later.map(({ subject }) => subject);
    return isSame(first, from) && isSame(later.at(-1), to) && !subjects.includes(ANYONE)
      ? subjects
      : 'everything';
  }

  return async () => {
    const newest = await readNewest();
    if (newest && isSame(seen, newest)) return isRecorded ? [] : 'everything';
    const changed = isRecorded && seen && newest ? await between(seen, newest) : 'everything';
    if (changed === 'everything') {
      const wasRecorded = isRecorded;
      isRecorded = await areChangesRecorded(db);
      if (wasRecorded && !isRecorded) log.warn({}, NOT_RECORDED);
    }
    seen = newest;
    return changed;
  };
}

/** The oldest rows go first. So while a reader's marker is there, every later row is there too. */
export async function purgeChanges(db: Database, stopping?: AbortSignal): Promise<void> {
  const table = db.sql.selectFrom('access_changes').select('position');
  const newestToGo = await table.orderBy('position', 'desc').limit(1).offset(MOST_READ).executeTakeFirst();
  const oldest = await table.orderBy('position').limit(1).executeTakeFirst();
  if (newestToGo === undefined || oldest === undefined) return;
  for (
    let from = oldest.position;
    from <= newestToGo.position && !stopping?.aborted;
    from += PURGED_AT_ONCE
  ) {
    const until = Math.min(from + PURGED_AT_ONCE - 1, newestToGo.position);
    await db.sql.deleteFrom('access_changes').where('position', '<=', until).execute();
    await sleep(PAUSE_MS);
  }
}
