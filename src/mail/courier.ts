import { type Clock, MINUTE_MS, SECOND_MS } from '../base/clock.js';
import { rootMessage } from '../base/errors.js';
import type { Logger } from '../base/logger.js';
import { type Keys, redactTokens } from '../base/secrets.js';
import { printable } from '../base/text.js';
import type { Database } from '../storage/database.js';
import type { OutboxTable } from '../storage/tables.js';
import { DeliveryFailure } from './delivery-failure.js';
import { unsealMail } from './outbox.js';
import type { Mail, MailTransport } from './types.js';

const SENT_AT_ONCE = 4;
const SEND_TIMEOUT_MS = MINUTE_MS;
/** A claimed mail is left to its sender for this long. If that process dies, another takes it afterwards. */
const LEASE_MS = SEND_TIMEOUT_MS + 30 * SECOND_MS;
const FIRST_RETRY_MS = 2 * SECOND_MS;
const LONGEST_RETRY_MS = 5 * MINUTE_MS;

interface Dependencies {
  db: Database;
  clock: Clock;
  log: Logger;
  keys: Keys;
  transport: MailTransport;
}

/** Takes mail from the outbox to the transport. No request ever waits for it. */
export function createCourier({ db, clock, log, keys, transport }: Dependencies) {
  /** Of several processes that saw the same row, the one that raises its attempt count sends it. */
  async function claim({ id, attempts }: OutboxTable): Promise<boolean> {
    const { numUpdatedRows } = await db.sql
      .updateTable('outbox')
      .set({ attempts: attempts + 1, next_attempt_at: clock() + LEASE_MS })
      .where((eb) => eb.and({ id, attempts, status: 'queued' }))
      .executeTakeFirstOrThrow();
    return numUpdatedRows === 1n;
  }

  async function sendInTime(mail: Mail): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    const timeout = new Promise((_, reject) => {
      timer = setTimeout(() => reject(new Error('The transport did not answer in time')), SEND_TIMEOUT_MS);
    });
    try {
      await Promise.race([transport.send(mail), timeout]);
    } finally {
      clearTimeout(timer);
    }
  }

  function afterFailure({ id, attempts, expires_at }: OutboxTable, error: unknown): Partial<OutboxTable> {
    const failure = error instanceof DeliveryFailure ? error : new DeliveryFailure(rootMessage(error), {});
    const last_error = printable(redactTokens(failure.message), 500);
    log.error({ mail: id, attempt: attempts + 1, error: last_error }, 'A mail could not be delivered');
    if (failure.isPermanent) return { status: 'failed', sealed: null, last_error };
    const backOffMs = Math.min(FIRST_RETRY_MS * 2 ** attempts, LONGEST_RETRY_MS);
    const retryAt = clock() + Math.ceil(Math.max(backOffMs, failure.retryAfterMs));
    return { last_error, next_attempt_at: Math.min(retryAt, expires_at) };
  }

  async function deliver(row: OutboxTable): Promise<void> {
    if (!(await claim(row))) return;
    let outcome: Partial<OutboxTable> = { status: 'sent', sealed: null, last_error: null };
    try {
      const { link: _link, ...mail } = unsealMail(keys, row.id, row.sealed ?? '');
      await sendInTime(mail);
    } catch (error) {
      outcome = afterFailure(row, error);
    }
    const update = db.sql.updateTable('outbox').set(outcome).where('id', '=', row.id);
    // A failure that comes after another process has taken the mail over must not undo what that one did.
    await (outcome.status === 'sent' ? update : update.where('attempts', '=', row.attempts + 1)).execute();
  }

  async function deliverDue(stopping?: AbortSignal): Promise<void> {
    while (!stopping?.aborted) {
      const now = clock();
      const due = await db.sql
        .selectFrom('outbox')
        .selectAll()
        .where('status', '=', 'queued')
        .where('next_attempt_at', '<=', now)
        .where('expires_at', '>', now)
        .orderBy('next_attempt_at')
        .limit(SENT_AT_ONCE)
        .execute();
      if (due.length === 0) return;
      const deliveries = due.map(deliver);
      // One failed write must not leave the others running unwatched.
      await Promise.allSettled(deliveries);
      await Promise.all(deliveries);
    }
  }

  return { deliverDue };
}
