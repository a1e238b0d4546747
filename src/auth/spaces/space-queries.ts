import { sql } from 'kysely';
import { PosternError } from '../../base/errors.js';
import { fold } from '../../base/identifiers.js';
import type { ListQuery, Page } from '../../base/paging.js';
import type { Queryable, Transaction } from '../../storage/database.js';
import { participantCount } from '../../storage/headcounts.js';
import { readPage } from '../../storage/listing.js';
import { contains } from '../../storage/search.js';
import type { SpacesTable } from '../../storage/tables.js';
import type { Space, SpaceSettings, SpaceState } from './space.js';

function selectSpaces(db: Queryable) {
  return db.sql.selectFrom('spaces').selectAll().select(participantCount(db).as('participant_count'));
}

function toSpace(row: SpacesTable & { participant_count: number }): Space {
  return {
    id: row.id,
    slug: row.slug,
    name: row.name,
    description: row.description,
    state: row.state as SpaceState,
    capacity: row.capacity,
    details: JSON.parse(row.details),
    fields: JSON.parse(row.fields),
    link: row.link,
    isPrivate: row.is_private === 1,
    registrationLimit: row.registration_limit,
    participantCount: row.participant_count,
    createdAt: row.created_at,
  };
}

function columnsOf(space: SpaceSettings & { slug: string }) {
  return {
    name: space.name,
    search_text: fold(`${space.name} ${space.slug}`),
    description: space.description,
    state: space.state,
    capacity: space.capacity,
    details: JSON.stringify(space.details),
    fields: JSON.stringify(space.fields),
    link: space.link,
    is_private: Number(space.isPrivate),
    registration_limit: space.registrationLimit,
  };
}

export async function findSpace(db: Queryable, slugOrId: string): Promise<Space | undefined> {
  const key = slugOrId.toLowerCase();
  if (!/^[a-z0-9-]+$/.test(key)) return undefined;
  const row = await selectSpaces(db)
    .where((eb) => eb.or({ slug: key, id: key }))
    .executeTakeFirst();
  return row && toSpace(row);
}

export async function requireSpace(db: Queryable, slugOrId: string): Promise<Space> {
  const space = await findSpace(db, slugOrId);
  if (space === undefined) throw new PosternError('space_not_found');
  return space;
}

/**
 * Locks the space until the transaction ends, so its count cannot grow meanwhile. Take this lock before a
 * participant's.
 */
export async function lockSpace(tx: Transaction, id: string): Promise<Space> {
  await tx.sql.updateTable('spaces').set({ created_at: sql`created_at` }).where('id', '=', id).execute();
  return requireSpace(tx, id);
}

export function listSpaces(db: Queryable, query: ListQuery): Promise<Page<Space>> {
  const rows = selectSpaces(db)
    .where(contains(['search_text'], query.search))
    .orderBy('created_at', 'desc')
    .orderBy('slug');
  return readPage(rows, query, toSpace);
}

/** False if the slug is taken. */
export async function insertSpace(tx: Transaction, space: Omit<Space, 'participantCount'>): Promise<boolean> {
  const { numInsertedOrUpdatedRows } = await tx.sql
    .insertInto('spaces')
    .values({ id: space.id, slug: space.slug, created_at: space.createdAt, ...columnsOf(space) })
    .onConflict((conflict) => conflict.column('slug').doNothing())
    .executeTakeFirstOrThrow();
  return numInsertedOrUpdatedRows === 1n;
}

export async function updateSpace(tx: Transaction, space: Space): Promise<void> {
  await tx.sql.updateTable('spaces').set(columnsOf(space)).where('id', '=', space.id).execute();
}

/** Its participants go with it, and their tokens with them, by cascade. */
export async function deleteSpace(tx: Transaction, id: string): Promise<void> {
  await tx.sql.deleteFrom('spaces').where('id', '=', id).execute();
}
