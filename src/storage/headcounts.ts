import { type RawBuilder, sql } from 'kysely';
import type { Queryable } from './database.js';

// Counting rows on SQLite would hold up every request, so triggers keep the totals there.

const kept = (counted: string, owner: string): RawBuilder<number> =>
  sql`coalesce((select total from headcounts where counted = ${sql.lit(counted)} and owner = ${sql.ref(owner)}), 0)`;

/** For a query of `groups`. */
export function memberCount({ kind }: Queryable): RawBuilder<number> {
  return kind === 'sqlite'
    ? kept('group_members', 'groups.name')
    : sql`(select count(*) from group_members where group_name = groups.name)`;
}

/** For a query of `spaces`. Those who have withdrawn do not count. */
export function participantCount({ kind }: Queryable): RawBuilder<number> {
  return kind === 'sqlite'
    ? kept('participants', 'spaces.id')
    : sql`(select count(*) from participants where space_id = spaces.id and withdrawn_at is null)`;
}
