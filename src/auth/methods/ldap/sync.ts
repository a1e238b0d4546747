import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { hasCode, PosternError, rootMessage } from '../../../base/errors.js';
import type { Transaction } from '../../../storage/database.js';
import { ensureGroups, missingGroups } from '../../core/groups/queries.js';
import { lockDirectory } from '../../core/people/directory.js';
import type { Actor } from '../../core/people/people.js';
import type { MethodContext } from '../contract.js';
import { type Connection, withConnection } from './connection.js';
import type { Follow } from './follow.js';
import { type Plan, planSync, readStored } from './plan.js';
import { deleteLink, saveLinks } from './queries.js';
import { createReader } from './reader.js';
import { type SyncOptions, type SyncReport, summarise } from './report.js';
import { refuseSkipped, refuseUnlikely } from './safeguards.js';
import type { Step } from './steps.js';
import { hold, type Outcome, readState, release, saveOutcome } from './sync-state.js';

/** Each transaction is short, so that sign-ins get their turn in between. */
const STEPS_PER_TRANSACTION = 200;
const NOTES_KEPT = 100;
/** Together, longer than a dead process can hold the turn. */
const [TRIES, PAUSE_MS] = [150, 500];

/** A sync reads both sides, plans, checks the plan, and only then writes. With nothing to change it writes nothing. */
export function createSync({ db, config, clock, audit }: MethodContext, follow: Follow) {
  const settings = config.ldap;

  async function prepare({ force }: SyncOptions, stopping?: AbortSignal) {
    const stored = await readStored(db);
    const read = async (connection: Connection) => {
      const reader = createReader(connection, settings, clock);
      const snapshot = await reader.readAll();
      const plan = planSync(settings, stored, snapshot);
      if (!force) refuseUnlikely(settings, stored, snapshot, plan);
      await refuseSkipped(reader, plan);
      return { plan, people: snapshot.people.length, groups: snapshot.groups.length };
    };
    return withConnection(settings, read, stopping);
  }

  async function addGroups(tx: Transaction, { newGroups, newLinks }: Plan): Promise<void> {
    // A group that an administrator has made since the plan must not become a mirror.
    if ((await missingGroups(tx, newGroups)).length < newGroups.length)
      throw new PosternError('ldap_sync_busy');
    await ensureGroups(tx, newGroups);
    await saveLinks(tx, newLinks);
  }

  async function write(
    plan: Plan,
    seen: number,
    { force }: SyncOptions,
    actor: Actor,
    stopping?: AbortSignal,
  ) {
    const own = seen + 1;
    const inTurn = <Result>(from: number, work: (tx: Transaction) => Promise<Result>): Promise<Result> =>
      db.transaction(async (tx) => {
        await lockDirectory(tx);
        await hold(tx, from, own, clock());
        return work(tx);
      });
    const done: Step[] = [];
    await inTurn(seen, (tx) => addGroups(tx, plan));
    try {
      for (let from = 0; from < plan.steps.length; from += STEPS_PER_TRANSACTION) {
        stopping?.throwIfAborted();
        const steps = plan.steps.slice(from, from + STEPS_PER_TRANSACTION);
        done.push(...(await inTurn(own, (tx) => follow(tx, steps))));
        // SQLite has no queue for its lock, so another process gets it only in a pause.
        await sleep(10);
      }
      await inTurn(own, async (tx) => {
        // While a step is outstanding, its person may still be in the group that an old link gave.
        if (done.length === plan.steps.length) for (const link of plan.oldLinks) await deleteLink(tx, link);
        const detail = { ...summarise(done, plan.newGroups).counts, ...(force && { force }) };
        await audit.record(tx, { event: 'ldap.synced', actor, detail });
      });
      return done;
    } finally {
      await release(db, own);
    }
  }

  /** A failure that goes on is recorded once. */
  async function keep(outcome: Outcome, actor: Actor, message?: string): Promise<void> {
    if (isDeepStrictEqual((await readState(db)).outcome, outcome)) return;
    await db.transaction(async (tx) => {
      await saveOutcome(tx, outcome);
      if (message) await audit.record(tx, { event: 'ldap.sync_failed', actor, detail: { problem: message } });
    });
  }

  async function keepFailure(error: unknown, actor: Actor): Promise<void> {
    const { code, values, message } =
      error instanceof PosternError && error.code.startsWith('ldap_')
        ? error
        : new PosternError('ldap_sync_broke_off', { values: { reason: rootMessage(error) } });
    await keep({ ...(await readState(db)).outcome, failure: { code, values } }, actor, message);
  }

  async function attempt(options: SyncOptions, actor: Actor, stopping?: AbortSignal): Promise<SyncReport> {
    const { revision, heldUntil } = await readState(db);
    if (heldUntil > clock()) throw new PosternError('ldap_sync_busy');
    const isDryRun = options.dryRun === true;
    const { plan, ...found } = await prepare(options, stopping);
    const { steps, newGroups, newLinks, oldLinks, notes } = plan;
    const hasWork = steps.length + newLinks.length + oldLinks.length > 0;
    const done = hasWork && !isDryRun ? await write(plan, revision, options, actor, stopping) : steps;
    if (!isDryRun)
      await keep({ failure: null, notes: notes.slice(0, NOTES_KEPT), noteCount: notes.length }, actor);
    return { isDryRun, ...found, ...summarise(done, newGroups), notes };
  }

  /** If another sync is writing, it waits for that one and starts afresh. */
  return async function sync(
    options: SyncOptions,
    actor: Actor,
    stopping?: AbortSignal,
  ): Promise<SyncReport> {
    if (settings.url === undefined) throw new PosternError('ldap_off');
    for (let tries = 1; ; tries += 1) {
      try {
        return await attempt(options, actor, stopping);
      } catch (error) {
        const isBusy = hasCode(error, 'ldap_sync_busy');
        // The database may be what failed, and then the first error is the one that says why.
        if (!isBusy && !options.dryRun && !stopping?.aborted) await keepFailure(error, actor).catch(() => {});
        if (!isBusy || tries === TRIES) throw error;
        await sleep(PAUSE_MS, undefined, { signal: stopping });
      }
    }
  };
}

export type Sync = ReturnType<typeof createSync>;
