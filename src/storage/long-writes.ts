import { rmSync, statSync, writeFileSync } from 'node:fs';

// SQLite does not say who holds its lock. So a long transaction of Postern's, such as an import, keeps a file beside
// the database fresh. Other processes wait for that one, and still give up soon on a lock that may never be released.

const SIGN_EVERY_MS = 250;
/** Longer than the slowest statement or commit. An older file was left by a process that hangs or was killed. */
const FRESH_FOR_MS = 15_000;

export function createLongWrites(databaseFile: string) {
  const file = `${databaseFile}-busy`;
  let lastSeenAt = Number.NEGATIVE_INFINITY;

  /** The file only spares others a 503, and `onLong` only tunes, so no trouble with either may fail the transaction. */
  function ifPossible(action: () => void): void {
    try {
      action();
    } catch {}
  }

  /** For a transaction that has just got the lock. `onLong` hears when it turns out long, and when it then ends. */
  function begin(onLong: (isLong: boolean) => void) {
    let signedAt = performance.now();
    let isLong = false;
    return {
      noteProgress(): void {
        if (performance.now() - signedAt < SIGN_EVERY_MS) return;
        if (!isLong) ifPossible(() => onLong(true));
        [signedAt, isLong] = [performance.now(), true];
        ifPossible(() => writeFileSync(file, '', { mode: 0o600 }));
      },
      end(): void {
        if (!isLong) return;
        lastSeenAt = performance.now();
        ifPossible(() => rmSync(file));
        ifPossible(() => onLong(false));
      },
    };
  }

  /** When a long write was last known to be under way, by `performance.now()`. */
  function lastSeen(): number {
    ifPossible(() => {
      const signedAt = statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
      if (Math.abs(Date.now() - signedAt) < FRESH_FOR_MS) lastSeenAt = performance.now();
    });
    return lastSeenAt;
  }

  return { begin, lastSeen };
}

/** For a database that no other process can open. */
export const NO_LONG_WRITES: ReturnType<typeof createLongWrites> = {
  begin: () => ({ noteProgress() {}, end() {} }),
  lastSeen: () => Number.NEGATIVE_INFINITY,
};
