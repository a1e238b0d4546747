import { sql } from 'kysely';
import { cannotStart } from '../base/errors.js';
import { type Keys, seal, unseal } from '../base/secrets.js';
import type { Transaction } from './database.js';
import { readInPages } from './rows.js';
import { SEALED_COLUMNS } from './sealed-columns.js';

const UNDER_MASTER_SECRET = Object.entries(SEALED_COLUMNS).flatMap(([table, { rowId, key }]) =>
  key === null ? [] : [{ table, rowId, key }],
);

/** Comes first in the transaction: it waits for those who are sealing a value, and turns later ones away. */
export async function replaceFingerprint(tx: Transaction, from: string, to: string): Promise<void> {
  const { numUpdatedRows } = await tx.sql
    .updateTable('installation')
    .set({ secret_fingerprint: to })
    .where('secret_fingerprint', '=', from)
    .executeTakeFirstOrThrow();
  if (numUpdatedRows === 0n) throw cannotStart('Another command has just replaced the master secret.');
}

/** Returns how many values there were. */
export async function reseal(tx: Transaction, from: Keys, to: Keys): Promise<number> {
  let count = 0;
  for (const { table, rowId, key } of UNDER_MASTER_SECRET) {
    for await (const page of readInPages(tx, {
      name: table,
      columns: [rowId, 'sealed'],
      primaryKey: [rowId],
    })) {
      for (const [id, sealed] of page as [string, string | null][]) {
        if (sealed === null) continue;
        let text: string;
        try {
          text = unseal(from[key], sealed, id);
        } catch {
          throw cannotStart(`The row ${id} of ${table} is damaged, so nothing was changed. Delete that row.`);
        }
        // A mail that has been sent and wiped meanwhile stays wiped.
        await sql`update ${sql.table(table)} set sealed = ${seal(to[key], text, id)}
          where ${sql.ref(rowId)} = ${id} and sealed = ${sealed}`.execute(tx.sql);
        count += 1;
      }
    }
  }
  return count;
}

/** For a secret that is lost: removes each row that still holds something sealed with it. */
export async function deleteSealed(tx: Transaction): Promise<void> {
  for (const { table } of UNDER_MASTER_SECRET) {
    await sql`delete from ${sql.table(table)} where sealed is not null`.execute(tx.sql);
  }
}
