import type { Clock } from '../../../base/clock.js';
import { PosternError } from '../../../base/errors.js';
import type { Logger } from '../../../base/logger.js';
import { type Keys, seal, unseal } from '../../../base/secrets.js';
import type { Database, Transaction } from '../../../storage/database.js';
import { holdSecret } from '../../../storage/master-secret.js';
import type { PersonRef } from '../people/people.js';
import { deleteRecoveryCodes } from './recovery-codes.js';
import { driftSecondsOf, newSeed, stepOf } from './totp.js';

const deleteSeed = (tx: Transaction, accountId: string) =>
  tx.sql.deleteFrom('totp_seeds').where('account_id', '=', accountId).execute();

/** Security keys go too. Left behind, one would work again when two-step sign-in is next turned on. */
export async function removeSecondFactor(tx: Transaction, { id }: PersonRef): Promise<void> {
  await deleteSeed(tx, id);
  await deleteRecoveryCodes(tx, id);
  await tx.sql
    .deleteFrom('passkeys')
    .where('account_id', '=', id)
    .where('is_second_step_only', '=', 1)
    .execute();
}

/** TOTP seeds, encrypted. Call each function with the account locked. */
export function createSeeds({
  db,
  clock,
  keys,
  log,
}: {
  db: Database;
  clock: Clock;
  keys: Keys;
  log: Logger;
}) {
  async function read(tx: Transaction, accountId: string) {
    const row = await tx.sql
      .selectFrom('totp_seeds')
      .selectAll()
      .where('account_id', '=', accountId)
      .executeTakeFirst();
    return row && { ...row, seed: unseal(keys.totp, row.sealed, accountId) };
  }

  /** A draft belongs to one sign-in: reloading the page keeps it, and nobody who saw an earlier draft knows it. */
  async function draft(tx: Transaction, accountId: string, draftFor: string): Promise<string> {
    const current = await read(tx, accountId);
    if (current?.draft_for === null) throw new PosternError('two_step_enrolled');
    if (current?.draft_for === draftFor) return current.seed;
    const seed = newSeed();
    await holdSecret(tx, db, keys);
    await deleteSeed(tx, accountId);
    await tx.sql
      .insertInto('totp_seeds')
      .values({
        account_id: accountId,
        sealed: seal(keys.totp, seed, accountId),
        draft_for: draftFor,
        last_step: 0,
      })
      .execute();
    return seed;
  }

  /**
   * Accepts a code once, and no older code afterwards. With `draftFor`, the code is checked against that draft
   * seed, and confirms it.
   */
  async function spendCode(
    tx: Transaction,
    accountId: string,
    typed: string,
    draftFor: string | null = null,
  ): Promise<boolean> {
    const current = await read(tx, accountId);
    if (current?.draft_for !== draftFor) return false;
    const step = stepOf(typed, current.seed, clock());
    const driftSeconds = step === undefined ? driftSecondsOf(typed, current.seed, clock()) : undefined;
    if (driftSeconds !== undefined) {
      log.warn(
        { accountId, driftSeconds },
        "A two-step code was right for another time. Check this server's clock, and that of the person's device.",
      );
    }
    if (step === undefined || step <= current.last_step) return false;
    await tx.sql
      .updateTable('totp_seeds')
      .set({ last_step: step, draft_for: null })
      .where('account_id', '=', accountId)
      .execute();
    return true;
  }

  return { draft, spendCode };
}

export type Seeds = ReturnType<typeof createSeeds>;
