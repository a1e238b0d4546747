const RETRY_MS = 100;

/** Holds writes that nobody waits for until `attempt`, which says whether it got the lock, succeeds. */
export function createEventualWrites<Write>(attempt: (write: Write) => boolean) {
  const waiting = new Map<string, Write>();
  let timer: NodeJS.Timeout | undefined;

  function flush(): void {
    clearTimeout(timer);
    timer = undefined;
    for (const [key, write] of waiting) {
      try {
        if (!attempt(write)) break;
      } catch {
        // The next request makes the same write, and is there to be told why it fails.
      }
      waiting.delete(key);
    }
    if (waiting.size > 0) timer = setTimeout(flush, RETRY_MS).unref();
  }

  function write(key: string, next: Write): void {
    waiting.delete(key);
    if (attempt(next)) return;
    waiting.set(key, next);
    timer ??= setTimeout(flush, RETRY_MS).unref();
  }

  return { write, flush };
}
