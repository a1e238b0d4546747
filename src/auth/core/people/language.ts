import { sql } from 'kysely';
import type { Database, Queryable } from '../../../storage/database.js';
import type { PersonRef, Requester } from './people.js';

export interface KeptLanguages {
  /** What the person picked. */
  chosen: string | null;
  /** The language in which they last signed in or sent a form. Mail uses it while they have picked none. */
  last: string | null;
}

export async function languagesOf(db: Queryable, { kind, id }: PersonRef): Promise<KeptLanguages> {
  const row = await db.sql
    .selectFrom(`${kind}s`)
    .select(['language as chosen', 'last_language as last'])
    .where('id', '=', id)
    .executeTakeFirst();
  return row ?? { chosen: null, last: null };
}

/** Only for a request that is the person's own. A choice made before signing in does not replace a stored one. */
export async function noteLanguage(
  db: Queryable,
  { kind, id }: PersonRef,
  { language }: Pick<Requester, 'language'>,
): Promise<void> {
  if (language === undefined) return;
  await db.sql
    .updateTable(`${kind}s`)
    .set({
      last_language: language.tag,
      ...(language.isChosen && { language: sql<string>`coalesce(language, ${language.tag})` }),
    })
    .where('id', '=', id)
    .execute();
}

/** The language that is kept with each account and participant. */
export function createPersonalLanguages({ db }: { db: Database }) {
  return {
    of: (person: PersonRef) => languagesOf(db, person),
    note: (person: PersonRef, tag: string) =>
      noteLanguage(db, person, { language: { tag, isChosen: false } }),
    async choose({ kind, id }: PersonRef, language: string): Promise<void> {
      await db.sql.updateTable(`${kind}s`).set({ language }).where('id', '=', id).execute();
    },
  };
}

export type PersonalLanguages = ReturnType<typeof createPersonalLanguages>;
