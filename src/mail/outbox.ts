import { randomUUID } from 'node:crypto';
import { type Expression, type SqlBool, sql } from 'kysely';
import { type Clock, DAY_MS } from '../base/clock.js';
import type { Config } from '../base/config/schema.js';
import { PosternError } from '../base/errors.js';
import type { Logger } from '../base/logger.js';
import type { ListQuery, Page } from '../base/paging.js';
import { type Keys, seal, unseal } from '../base/secrets.js';
import { printable } from '../base/text.js';
import type { Wordings } from '../base/wordings.js';
import type { Database, Queryable, Transaction } from '../storage/database.js';
import { readPage } from '../storage/listing.js';
import { holdSecret } from '../storage/master-secret.js';
import { contains } from '../storage/search.js';
import type { OutboxTable } from '../storage/tables.js';
import { senderOf } from './domain.js';
import { priorityOf } from './priority.js';
import { type Reader, wordingFor } from './reader.js';
import { writeMail } from './template.js';
import type { Mail, MailFacts, MailKind, MailTemplate } from './types.js';

/** How long a mail with no link in it is worth retrying. */
const NOTICE_LIFETIME_MS = 3 * DAY_MS;

export type MailStatus = OutboxTable['status'] | 'held' | 'used' | 'retrying';

type Row = OutboxTable & { link_used_at?: number | null };

/** When the mail's link was used, or ended by the use of another. Null for a mail with a live link, or with none. */
const linkUsedAt = sql<number | null>`(select used_at from tokens where hash = outbox.token_hash)`;

export interface OutboxEntry {
  id: string;
  kind: MailKind;
  recipient: string;
  status: MailStatus;
  attempts: number;
  lastError: string | null;
  createdAt: number;
  nextAttemptAt: number;
  expiresAt: number;
  /** Whether it failed, and its body is still kept. */
  canBeSentAgain: boolean;
}

export interface StoredMail extends Mail {
  link: string | undefined;
  /** Whether there was a transport when it was written. */
  hadTransport?: boolean;
}

interface Dependencies {
  db: Database;
  clock: Clock;
  log: Logger;
  config: Config;
  keys: Keys;
  wordings: Wordings;
  hasTransport(): boolean;
  templates: Partial<Record<MailKind, MailTemplate>>;
  onQueued(): void;
}

export function unsealMail(keys: Keys, id: string, sealed: string): StoredMail {
  return JSON.parse(unseal(keys.mail, sealed, id));
}

/** What a mail depends on. It is withdrawn if that person is removed or that token is ended before it leaves. */
export interface MailTies extends Reader {
  tokenHash?: string;
  /** Whether the recipient asked for it, and so is waiting. */
  isAskedFor?: boolean;
}

/** Whether the mail has a link that has been used, replaced, ended or outlived. */
export async function hasDeadLink(db: Queryable, { token_hash }: OutboxTable, now: number): Promise<boolean> {
  if (token_hash === null) return false;
  const token = await db.sql
    .selectFrom('tokens')
    .selectAll()
    .where('hash', '=', token_hash)
    .executeTakeFirst();
  return token === undefined || token.used_at !== null || token.expires_at <= now;
}

/** Wipes the waiting or failed mail that `which` selects. One that is being handed to the transport may still arrive. */
export async function withdrawMail(tx: Transaction, which: Expression<SqlBool>): Promise<void> {
  await tx.sql
    .updateTable('outbox')
    .set({ status: 'withdrawn', sealed: null })
    .where(which)
    // Said this way, the search starts from `which`, and not from the whole queue.
    .where('sealed', 'is not', null)
    .execute();
}

export function createOutbox(dependencies: Dependencies) {
  const { db, clock, log, config, keys, wordings, hasTransport, templates, onQueued } = dependencies;

  /** Writes the mail in the caller's transaction, so that a token and its mail exist together or not at all. */
  async function enqueue(tx: Transaction, facts: MailFacts, ties: MailTies): Promise<void> {
    const now = clock();
    const id = randomUUID();
    const wording = await wordingFor(tx, wordings, ties);
    const standard = writeMail(facts, now, config, wording);
    const { subject, text, html } =
      templates[facts.kind]?.({ ...facts, language: wording.lang }, standard) ?? standard;
    const link = facts.link?.url;
    const from = senderOf(config);
    const mail: StoredMail = { id, from, to: facts.to, subject: printable(subject, 300), text, html, link };
    await holdSecret(tx, db, keys);
    await tx.sql
      .insertInto('outbox')
      .values({
        id,
        kind: facts.kind,
        recipient: facts.to,
        owner_id: ties.ownerId,
        token_hash: ties.tokenHash,
        sealed: seal(keys.mail, JSON.stringify({ ...mail, hadTransport: hasTransport() }), id),
        status: 'queued',
        priority: priorityOf(facts, ties.isAskedFor ?? false),
        attempts: 0,
        created_at: now,
        next_attempt_at: now,
        expires_at: now + (facts.link?.lifetimeMs ?? NOTICE_LIFETIME_MS),
      })
      .execute();
    tx.afterCommit(() => {
      if (link && config.env === 'development') {
        log.warn(
          { recipient: facts.to },
          `DEV MODE: link for ${facts.to}: ${link} (never logged in production)`,
        );
      }
      onQueued();
    });
  }

  /** Tells a person of a change, if they have an email address. */
  async function notify(
    tx: Transaction,
    kind: MailKind,
    { id, email, name }: { id: string; email: string | null; name: string },
  ): Promise<void> {
    if (email) await enqueue(tx, { kind, to: email, name }, { ownerId: id });
  }

  function statusOf(row: Row): MailStatus {
    if (row.status !== 'queued') return row.status;
    if (!hasTransport() && row.link_used_at) return 'used';
    if (row.expires_at <= clock()) return 'expired';
    if (!hasTransport()) return 'held';
    return row.last_error === null ? 'queued' : 'retrying';
  }

  function toEntry(row: Row): OutboxEntry {
    return {
      id: row.id,
      kind: row.kind as MailKind,
      recipient: row.recipient,
      status: statusOf(row),
      attempts: row.attempts,
      lastError: row.last_error,
      createdAt: row.created_at,
      nextAttemptAt: row.next_attempt_at,
      expiresAt: row.expires_at,
      canBeSentAgain: row.status === 'failed' && row.sealed !== null && row.expires_at > clock(),
    };
  }

  function list(query: ListQuery = {}): Promise<Page<OutboxEntry>> {
    const rows = db.sql
      .selectFrom('outbox')
      .selectAll()
      .select(linkUsedAt.as('link_used_at'))
      .where(contains(['recipient'], query.search))
      .orderBy('created_at', 'desc')
      .orderBy('id');
    return readPage(rows, query, toEntry);
  }

  /** How many mails are waiting, and how many of the last day's have run into trouble. */
  async function summarise(): Promise<{ waiting: number; troubled: number }> {
    const now = clock();
    const count = db.sql.selectFrom('outbox').select((eb) => eb.fn.countAll<number>().as('total'));
    const waiting = await count
      .where('status', '=', 'queued')
      .where('expires_at', '>', now)
      .where(linkUsedAt, 'is', null)
      .executeTakeFirstOrThrow();
    const troubled = await count
      .where('created_at', '>', now - DAY_MS)
      .where('last_error', 'is not', null)
      .executeTakeFirstOrThrow();
    return { waiting: waiting.total, troubled: troubled.total };
  }

  /** The only way to a mail's body other than delivery. It is closed as soon as there is a transport. */
  async function readHeld(
    tx: Transaction,
    id: string,
  ): Promise<OutboxEntry & { mail: StoredMail; tokenHash: string | null }> {
    const row = await tx.sql
      .selectFrom('outbox')
      .selectAll()
      .select(linkUsedAt.as('link_used_at'))
      .where('id', '=', id)
      .executeTakeFirst();
    if (!row?.sealed || statusOf(row) !== 'held') throw new PosternError('mail_not_held');
    return { ...toEntry(row), mail: unsealMail(keys, id, row.sealed), tokenHash: row.token_hash };
  }

  /** Queues a failed mail again, as it was written. Its link gets no longer life by that. */
  async function requeue(tx: Transaction, id: string): Promise<OutboxEntry> {
    const row = await tx.sql
      .updateTable('outbox')
      .set({ status: 'queued', next_attempt_at: clock() })
      .where((eb) => eb.and({ id, status: 'failed' }))
      .returningAll()
      .executeTakeFirst();
    if (row === undefined) throw new PosternError('mail_not_failed');
    if (row.sealed === null || row.expires_at <= clock() || (await hasDeadLink(tx, row, clock())))
      throw new PosternError('mail_outdated');
    tx.afterCommit(onQueued);
    return toEntry(row);
  }

  /** Gives up on mail whose link has expired, and wipes it. Returns how many were still waiting. */
  async function expire(): Promise<number> {
    await db.sql
      .updateTable('outbox')
      .set({ sealed: null })
      .where('status', '=', 'failed')
      .where('sealed', 'is not', null)
      .where('expires_at', '<=', clock())
      .execute();
    const { numUpdatedRows } = await db.sql
      .updateTable('outbox')
      .set({ status: 'expired', sealed: null })
      .where('status', '=', 'queued')
      .where('expires_at', '<=', clock())
      .executeTakeFirstOrThrow();
    return Number(numUpdatedRows);
  }

  return {
    get hasTransport(): boolean {
      return hasTransport();
    },
    enqueue,
    notify,
    wordingFor: (tx: Transaction, reader: Reader) => wordingFor(tx, wordings, reader),
    list,
    summarise,
    readHeld,
    requeue,
    expire,
  };
}

export type Outbox = ReturnType<typeof createOutbox>;
