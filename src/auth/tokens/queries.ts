import type { Queryable } from '../../storage/database.js';
import { ownerColumn, type PersonRef } from '../people.js';

export interface StoredToken {
  hash: string;
  purpose: string;
  owner: PersonRef | null;
  data: object;
  expiresAt: number;
}

export async function insertToken(
  tx: Queryable,
  { hash, purpose, owner, data, expiresAt }: StoredToken,
): Promise<void> {
  await tx.sql
    .insertInto('tokens')
    .values({
      hash,
      purpose,
      ...(owner && { [ownerColumn(owner)]: owner.id }),
      data: JSON.stringify(data),
      expires_at: expiresAt,
    })
    .execute();
}

/** The one statement by which any token is spent. However many race, it is true for one. */
export async function spendToken(tx: Queryable, hash: string, at: number): Promise<boolean> {
  const { numUpdatedRows } = await tx.sql
    .updateTable('tokens')
    .set({ used_at: at })
    .where('hash', '=', hash)
    .where('used_at', 'is', null)
    .executeTakeFirstOrThrow();
  return numUpdatedRows === 1n;
}
