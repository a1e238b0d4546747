import { type Clock, MINUTE_MS, SECOND_MS } from '../base/clock.js';
import { freezeDeeply } from '../base/frozen.js';
import type { Logger } from '../base/logger.js';
import { batchInTurns, sharedRuns } from './batches.js';
import { type Changed, followChanges } from './changes.js';
import type { Database } from './database.js';

/** Limits the harm if the triggers are bypassed, as by `pg_restore --disable-triggers`. */
const LONGEST_MS = MINUTE_MS;
const SWEEP_INTERVAL_MS = SECOND_MS;

/** What was found in storage. That nothing was found is never kept, so a stranger cannot fill the cache. */
export interface Found<Value> {
  value: Value;
  /** The id of the person, key or app whose changes drop it. */
  subject: string;
  /** From this time on, storage has to be asked again. */
  until: number;
  /** For a value that also rests on something outside the database. It is asked at each use. */
  isStillThere?: (() => Promise<boolean>) | undefined;
}

/** Proof of a `catchUp`. It lets the reads for one decision share it, and must not be kept for a later one. */
export type CaughtUp = typeof CAUGHT_UP;
const CAUGHT_UP = { isCaughtUp: true } as const;

/** Gives the same answer as `load` would give now. It may be shared with other callers, and is then frozen. */
export type CachedRead<Value> = (
  key: string,
  load: () => Promise<Found<Value> | null>,
  caughtUp?: CaughtUp,
) => Promise<Value | null>;

interface Entry<Value> extends Found<Value> {
  key: string;
  section: Map<string, Entry<Value>>;
}

interface Dependencies {
  db: Database;
  clock: Clock;
  log: Logger;
  maxEntries: number;
}

/**
 * A cache that cannot be stale. Before an entry is used, a read that began after it was asked for learns what any
 * process has changed, and those entries are dropped. If that read fails, so does the caller.
 */
export function createCache({ db, clock, log, maxEntries }: Dependencies) {
  const readChanges = followChanges(db, log);
  const bySubject = new Map<string, Entry<unknown>[]>();
  let size = 0;
  /** Counts the times that changes were heard of. It is 0 until they have been read once. */
  let generation = 0;
  let nextSweepAt = 0;

  function drop(subject: string, isDue: (entry: Entry<unknown>) => boolean): void {
    const entries = bySubject.get(subject) ?? [];
    if (!entries.some(isDue)) return;
    const kept = entries.filter((entry) => !isDue(entry));
    for (const { section, key } of entries.filter(isDue)) section.delete(key);
    size -= entries.length - kept.length;
    if (kept.length > 0) bySubject.set(subject, kept);
    else bySubject.delete(subject);
  }

  function dropChanged(changed: Changed): void {
    generation += 1;
    for (const subject of changed === 'everything' ? bySubject.keys() : changed) drop(subject, () => true);
  }

  /** Entries last a minute at most, so a full cache waits for them to end. Evicting would only trade hits for work. */
  function hasRoom(now: number): boolean {
    if (size >= maxEntries && now >= nextSweepAt) {
      nextSweepAt = now + SWEEP_INTERVAL_MS;
      const isOver = ({ until }: Entry<unknown>): boolean => until <= now;
      for (const subject of bySubject.keys()) drop(subject, isOver);
    }
    return size < maxEntries;
  }

  const catchUp = sharedRuns(async (): Promise<CaughtUp> => {
    const changed = await readChanges();
    if (changed === 'everything' || changed.length > 0) dropChanged(changed);
    return CAUGHT_UP;
  });

  /** Both stores are asked for one batch at the same time. Each at its own pace, they would split it into small ones. */
  const catchUpAndAsk = batchInTurns(async (questions: (() => Promise<boolean>)[]) => {
    const [answers] = await Promise.all([Promise.all(questions.map((ask) => ask())), catchUp()]);
    return answers;
  });

  /** Each kind of lookup has a section of its own, so that no key of one kind can find an entry of another. */
  function addSection<Value>(): CachedRead<Value> {
    const section = new Map<string, Entry<Value>>();

    function keep(key: string, { value, subject, until, isStillThere }: Found<Value>): void {
      const now = clock();
      if (until <= now || !hasRoom(now)) return;
      freezeDeeply(value);
      const entry = { key, section, value, subject, isStillThere, until: Math.min(until, now + LONGEST_MS) };
      section.set(key, entry);
      bySubject.set(subject, bySubject.get(subject)?.concat(entry) ?? [entry]);
      size += 1;
      // The load may have seen a commit that is newer than the marker. If a failover lost that commit before the marker
      // had moved up to it, nothing would seem to have changed.
      catchUp().catch(() => drop(subject, (one) => one === entry));
    }

    async function fill(key: string, load: () => Promise<Found<Value> | null>): Promise<Value | null> {
      if (generation === 0) await catchUp();
      const before = generation;
      const found = await load();
      const earlier = section.get(key);
      if (earlier) drop(earlier.subject, (entry) => entry === earlier);
      // A change that was heard of during the load may be newer than what it found, and will not be heard of again.
      if (found && generation === before) keep(key, found);
      return found?.value ?? null;
    }

    return async (key, load, caughtUp) => {
      const earlier = section.get(key);
      if (earlier === undefined) return await fill(key, load);
      const { isStillThere } = earlier;
      let isThere = true;
      if (isStillThere) isThere = await (caughtUp ? isStillThere() : catchUpAndAsk(isStillThere));
      else if (!caughtUp) await catchUp();
      const entry = section.get(key);
      return entry && isThere && clock() < entry.until ? entry.value : await fill(key, load);
    };
  }

  return {
    addSection,
    catchUp,
    /** For a change of something that the database does not record, such as the settings in force. */
    clear(): void {
      if (generation > 0) dropChanged('everything');
    },
  };
}

export type Cache = ReturnType<typeof createCache>;
