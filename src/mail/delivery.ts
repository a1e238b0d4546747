import { type Clock, MINUTE_MS, SECOND_MS } from '../base/clock.js';
import type { Config } from '../base/config/schema.js';
import { rootMessage } from '../base/errors.js';
import type { Logger } from '../base/logger.js';
import { type Keys, redactTokens } from '../base/secrets.js';
import { printable } from '../base/text.js';
import type { Database } from '../storage/database.js';
import type { OutboxTable } from '../storage/tables.js';
import { DeliveryFailure } from './delivery-failure.js';
import { senderOf } from './domain.js';
import { hasDeadLink, unsealMail } from './outbox.js';
import type { Transport } from './types.js';

/** A claimed mail is left to its sender for this long after the last renewal. Then another process takes it. */
export const LEASE_MS = 90 * SECOND_MS;
const FIRST_RETRY_MS = 2 * SECOND_MS;
const LONGEST_RETRY_MS = 5 * MINUTE_MS;
const LONGEST_OWN_PAUSE_MS = MINUTE_MS;

export interface DeliveryDependencies {
  db: Database;
  clock: Clock;
  config: Config;
  log: Logger;
  keys: Keys;
  /** The one in force. */
  transport(): Transport | null;
}

type Outcome = Partial<OutboxTable>;

const doubling = (times: number, longestMs: number): number =>
  Math.min(FIRST_RETRY_MS * 2 ** times, longestMs);

/** One attempt at one mail: claiming it, sending it, and writing down what came of that. */
export function createDeliveries({ db, clock, config, log, keys, transport }: DeliveryDependencies) {
  let pausesInARow = 0;
  let pausedUntil = 0;

  /** Of several processes that saw the same row, the one that raises its attempt count sends it. */
  async function claim({ id, attempts }: OutboxTable): Promise<boolean> {
    const { numUpdatedRows } = await db.sql
      .updateTable('outbox')
      .set({ attempts: attempts + 1, next_attempt_at: clock() + LEASE_MS })
      .where((eb) => eb.and({ id, attempts, status: 'queued' }))
      .where('next_attempt_at', '<=', clock())
      .executeTakeFirstOrThrow();
    return numUpdatedRows === 1n;
  }

  /** Changes nothing if the mail was withdrawn, or taken over by another process, after it was claimed. */
  async function updateClaimed({ id, attempts }: OutboxTable, change: Outcome): Promise<void> {
    await db.sql
      .updateTable('outbox')
      .set(change)
      .where((eb) => eb.and({ id, attempts: attempts + 1, status: 'queued' }))
      .execute();
  }

  function afterFailure({ id, attempts, expires_at }: OutboxTable, error: unknown): Outcome {
    const { message, consequence, retryAfterMs } =
      error instanceof DeliveryFailure ? error : new DeliveryFailure(rootMessage(error));
    const last_error = printable(redactTokens(message), 500);
    log.error({ mail: id, attempt: attempts + 1, error: last_error }, 'A mail could not be delivered');
    if (consequence === 'fail') return { status: 'failed', last_error };

    const after = (waitMs: number): number => Math.min(clock() + waitMs, expires_at);
    const backOffMs = doubling(attempts, LONGEST_RETRY_MS);
    if (consequence === 'retry') {
      const waitMs = Math.min(Math.max(backOffMs, retryAfterMs ?? 0), LONGEST_RETRY_MS);
      return { last_error, next_attempt_at: after(waitMs) };
    }
    // Mails that were under way together met one limit, and lengthen the pause once.
    if (clock() >= pausedUntil) pausesInARow += 1;
    const pauseMs = retryAfterMs ?? doubling(Math.max(pausesInARow - 1, 0), LONGEST_OWN_PAUSE_MS);
    pausedUntil = clock() + pauseMs;
    return {
      last_error,
      next_attempt_at: after(retryAfterMs ?? Math.max(backOffMs, pauseMs)),
      pauses_until: pausedUntil,
    };
  }

  async function send(row: OutboxTable, signal: AbortSignal): Promise<Outcome> {
    const isDead = await hasDeadLink(db, row, clock());
    try {
      const { link: _link, hadTransport, ...mail } = unsealMail(keys, row.id, row.sealed ?? '');
      // Only mail that was held or has failed is too late. A guest who is signed in at once still gets their welcome.
      if (isDead && (row.attempts > 0 || !hadTransport)) return { status: 'withdrawn', sealed: null };
      const current = transport();
      if (current === null) throw new DeliveryFailure('The mail transport has been removed.');
      // Today's sender, since the one at the time of writing may be what the relay refused.
      const { pauseMs } = await current.send({ ...mail, from: senderOf(config) }, signal);
      pausesInARow = 0;
      // An earlier pause stays on the row, since the courier goes carefully for a while after one.
      const pauses_until = pauseMs > 0 ? clock() + pauseMs : row.pauses_until;
      return { status: 'sent', sealed: null, last_error: null, pauses_until };
    } catch (error) {
      return afterFailure(row, error);
    }
  }

  async function record(row: OutboxTable, outcome: Outcome): Promise<void> {
    if (outcome.status !== 'sent') return updateClaimed(row, outcome);
    await db.sql.updateTable('outbox').set(outcome).where('id', '=', row.id).execute();
  }

  const renew = (row: OutboxTable): Promise<void> =>
    updateClaimed(row, { next_attempt_at: clock() + LEASE_MS });

  return { claim, renew, send, record };
}
