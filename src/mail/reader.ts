import type { Wording } from '../base/wording.js';
import type { Wordings } from '../base/wordings.js';
import type { Queryable } from '../storage/database.js';

/** Whom a mail is for. */
export interface Reader {
  /** The account or participant, if the recipient is one. */
  ownerId: string | null;
  /** The language of the page on which the recipient asked for it. Never that of someone else who caused the mail. */
  askedIn?: string | undefined;
}

/** The reader's choice, else the language that they asked in, else that of their last visit. */
export async function wordingFor(
  db: Queryable,
  wordings: Wordings,
  { ownerId, askedIn }: Reader,
): Promise<Wording> {
  if (ownerId === null || wordings.offered().length < 2) return wordings.inFirstOf(askedIn);
  const keptIn = (table: 'accounts' | 'participants') =>
    db.sql.selectFrom(table).select(['language', 'last_language']).where('id', '=', ownerId);
  const kept = await keptIn('accounts').unionAll(keptIn('participants')).executeTakeFirst();
  return wordings.inFirstOf(kept?.language, askedIn, kept?.last_language);
}
