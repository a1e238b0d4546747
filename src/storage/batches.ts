/**
 * Collects the calls of one turn of the event loop, and runs them together once the turn's input has been read.
 * A batch begins after every call in it was made, so none gets an answer that is older than its question.
 */
export function batchPerTurn<Item, Result>(
  run: (items: Item[]) => Promise<Result[]>,
): (item: Item) => Promise<Result> {
  let open: { items: Item[]; results: Promise<Result[]> } | undefined;

  function begin(): NonNullable<typeof open> {
    const items: Item[] = [];
    const results = new Promise((resolve) => setImmediate(resolve)).then(() => {
      open = undefined;
      return run(items);
    });
    return { items, results };
  }

  return (item) => {
    open ??= begin();
    const at = open.items.push(item) - 1;
    return open.results.then((results) => results[at] as Result);
  };
}

/**
 * Lets callers share runs of `work`, which take turns. As with a batch, a caller's run begins after the call. Those who
 * wait behind a run that fails get its failure, so that they do not wait for storage twice as long.
 */
export function sharedRuns<Result>(work: () => Promise<Result>): () => Promise<Result> {
  let running: Promise<Result> | undefined;
  let next: Promise<Result> | undefined;

  async function runNext(): Promise<Result> {
    try {
      await running;
      await new Promise((resolve) => setImmediate(resolve));
    } finally {
      next = undefined;
    }
    running = work();
    try {
      return await running;
    } finally {
      running = undefined;
    }
  }

  return () => (next ??= runNext());
}

/** Like `batchPerTurn`, with one batch under way at a time. Over a network, that makes for fewer and larger ones. */
export function batchInTurns<Item, Result>(
  run: (items: Item[]) => Promise<Result[]>,
): (item: Item) => Promise<Result> {
  let open: { items: Item[]; results: Promise<Result[]> } | undefined;
  const runNext = sharedRuns(() => {
    const items = open?.items ?? [];
    open = undefined;
    return run(items);
  });

  return (item) => {
    const results = runNext();
    if (open?.results !== results) open = { items: [], results };
    const at = open.items.push(item) - 1;
    return results.then((all) => all[at] as Result);
  };
}
