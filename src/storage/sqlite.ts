import { setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import {
  type CompiledQuery,
  type QueryResult,
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
} from 'kysely';
import { batchPerTurn } from './batches.js';
import {
  type Backend,
  type Connection,
  type ConnectionPurpose,
  type Durability,
  unavailable,
} from './database.js';
import { createEventualWrites } from './eventual-writes.js';
import { createLongWrites, NO_LONG_WRITES } from './long-writes.js';
import { isScan } from './scans.js';
import { openHandle } from './sqlite-handle.js';
import { IN_MEMORY, openHandlesInMemory } from './sqlite-memory.js';
import { createScans } from './sqlite-scans.js';

const LOCK_WAIT_MS = { serving: 2000, migrating: 60_000 };
/** Behind a long write of Postern's own. It ends before the minute after which proxies give up. */
const LONGEST_WAIT_MS = 50_000;
const LOCK_RETRY_MS = 10;
/** Half the usual, since a session check reads one small row from each of five pages. Only a new file takes it. */
const PAGE_BYTES = 2048;
/** Small, since a process keeps what a clean-up has filled. A long transaction, such as an import, gets more. */
const PAGE_CACHE_KIB = { reader: 8000, writer: 2000, longWrite: 32_000 };
/** Reading all of a smaller file takes less time than starting a thread. */
const SCANNED_IN_PLACE_BYTES = 2 * 2 ** 20;
const FILE_BYTES = 'select page_count * page_size from pragma_page_count, pragma_page_size';
// Faults in a statement. Every other code is trouble with the file, the disk or a lock.
const STATEMENT_FAULT = /^SQLITE_(?:ERROR|CONSTRAINT|MISMATCH|RANGE)/;

const CURES: [code: RegExp, cure: string][] = [
  [/^SQLITE_FULL/, 'free some space on the disk of the data folder'],
  [/^SQLITE_(?:READONLY|CANTOPEN)/, 'this user has to be able to write to the data folder and its files'],
  [
    /^SQLITE_(?:IOERR_(?:SHM|\w*LOCK)|PROTOCOL)/,
    'the data folder needs free space, on a disk with working locks',
  ],
  [/^SQLITE_IOERR/, 'the disk of the data folder may be full, read-only or failing'],
  [/^SQLITE_BUSY/, 'another process holds its lock, or the data folder is on a share without working locks'],
  [/^SQLITE_(?:CORRUPT|NOTADB)/, 'the file is damaged: restore a backup'],
];

/** SQLite's own words, such as "disk I/O error", leave the operator guessing. */
function unavailableWithCure(error: unknown): Error {
  if (error instanceof Sqlite.SqliteError) {
    const cure = CURES.find(([code]) => code.test(error.code))?.[1];
    if (cure) error.message += `; ${cure}`;
  }
  return unavailable(error);
}

function throwUnlessBusy(error: unknown): void {
  if (!(error instanceof Sqlite.SqliteError) || STATEMENT_FAULT.test(error.code)) throw error;
  if (!error.code.startsWith('SQLITE_BUSY')) throw unavailableWithCure(error);
}

/** SQLite's own busy timeout would block the event loop, so the waiting is done here. */
async function whenUnlocked<Result>(deadline: () => number, work: () => Result): Promise<Result> {
  for (;;) {
    try {
      return work();
    } catch (error) {
      throwUnlessBusy(error);
      if (performance.now() >= deadline()) throw unavailableWithCure(error);
    }
    await sleep(LOCK_RETRY_MS);
  }
}

/**
 * Two handles on one file. Writes take turns on the first; reads outside a transaction use the second, so
 * they never wait for a write and never see one that is not committed.
 */
export async function openSqlite(file: string, purpose: ConnectionPurpose): Promise<Backend> {
  const isInMemory = file === IN_MEMORY;
  const longWrites = isInMemory ? NO_LONG_WRITES : createLongWrites(file);
  const { writer, reader } = isInMemory
    ? openHandlesInMemory()
    : { writer: openHandle(file), reader: openHandle(file) };
  const scans = createScans(file);
  let lastTurn = Promise.resolve();

  /** For a wait that starts now. The usual time runs from the end of any long write. */
  function deadline(): () => number {
    const [since, waitMs] = [performance.now(), LOCK_WAIT_MS[purpose]];
    return () => Math.max(since + waitMs, Math.min(longWrites.lastSeen() + waitMs, since + LONGEST_WAIT_MS));
  }

  async function takeTurn(): Promise<() => void> {
    const previous = lastTurn;
    let finish = (): void => {};
    lastTurn = new Promise((resolve) => {
      finish = resolve;
    });
    await previous;
    return finish;
  }

  // These are not synced to the disk: a power cut can cost a note of activity, and nothing else.
  const eventual = createEventualWrites((queries: CompiledQuery[]) => {
    if (!writer.handle.open) return true;
    if (writer.handle.inTransaction) return false;
    try {
      writer.setSynced(false);
      writer.atOnce('begin immediate', () => queries.map(writer.execute));
      return true;
    } catch (error) {
      throwUnlessBusy(error);
      return false;
    }
  });

  /** Reads that arrive together take the file's lock once, and those for the same row share it. */
  function prepare(sql: string): (parameter: string) => Promise<unknown> {
    let read: ((parameter: string) => unknown) | undefined;
    function readAll(parameters: string[]): unknown[] {
      read ??= reader.firstRowReader(sql);
      const rows = new Map<string, unknown>();
      for (const parameter of parameters) if (!rows.has(parameter)) rows.set(parameter, read(parameter));
      return parameters.map((parameter) => rows.get(parameter));
    }
    return batchPerTurn((parameters) =>
      whenUnlocked(deadline(), () => reader.atOnce('begin', () => readAll(parameters))),
    );
  }

  async function scan<Row>(query: CompiledQuery, until: () => number): Promise<QueryResult<Row>> {
    const bytes = await whenUnlocked(until, () => reader.statement(FILE_BYTES).pluck().get() as number);
    if (isInMemory || bytes <= SCANNED_IN_PLACE_BYTES)
      return whenUnlocked(until, () => reader.execute<Row>(query));
    return scans.execute<Row>(query).catch((error: unknown) => {
      throwUnlessBusy(error);
      throw unavailableWithCure(error);
    });
  }

  function prepareConstant(sql: string): () => Promise<unknown> {
    const read = (): unknown => reader.statement(sql).get();
    return () => whenUnlocked(deadline(), read);
  }

  function fitWriterCache(isLong: boolean): void {
    writer.handle.pragma(`cache_size = -${isLong ? PAGE_CACHE_KIB.longWrite : PAGE_CACHE_KIB.writer}`);
  }

  function connect({ isSynced }: Durability): Connection {
    const until = deadline();
    let finishTurn: (() => void) | undefined;
    let transaction: ReturnType<typeof longWrites.begin> | undefined;

    async function write<Result>(work: () => Result): Promise<Result> {
      finishTurn ??= await takeTurn();
      transaction?.noteProgress();
      return whenUnlocked(until, () => {
        // A synced commit survives a power cut as well as a crash. Each write chooses, so none inherits the last one's.
        writer.setSynced(isSynced);
        return work();
      });
    }

    return {
      executeQuery<Row>(query: CompiledQuery) {
        if (finishTurn !== undefined || query.query.kind !== 'SelectQueryNode')
          return write(() => writer.execute<Row>(query));
        return isScan(query)
          ? scan<Row>(query, until)
          : whenUnlocked(until, () => reader.execute<Row>(query));
      },
      streamQuery: () => {
        throw new Error('Read in pages, not as a stream');
      },
      // Immediate: the write lock is held from the start, so nothing read in a transaction can go stale.
      async begin() {
        await write(() => writer.statement('begin immediate').run());
        transaction = longWrites.begin(fitWriterCache);
      },
      commit: async () => void (await write(() => writer.statement('commit').run())),
      rollback: async () => {
        if (writer.handle.inTransaction) writer.statement('rollback').run();
      },
      release() {
        transaction?.end();
        finishTurn?.();
      },
    };
  }

  async function close(): Promise<void> {
    const finishTurn = await takeTurn();
    eventual.flush();
    reader.handle.close();
    // The writer goes last, since only it can move the log into the file.
    await scans.close();
    writer.handle.close();
    finishTurn();
  }

  const pragmas = ['foreign_keys = ON', 'secure_delete = ON', `cache_size = -${PAGE_CACHE_KIB.writer}`];
  pragmas.unshift(purpose === 'serving' ? 'journal_mode = WAL' : `page_size = ${PAGE_BYTES}`);
  try {
    for (const pragma of pragmas) await whenUnlocked(deadline(), () => writer.handle.pragma(pragma));
    await whenUnlocked(deadline(), () => reader.handle.pragma(`cache_size = -${PAGE_CACHE_KIB.reader}`));
  } catch (error) {
    await close();
    throw error;
  }

  return {
    kind: 'sqlite',
    dialect: {
      createAdapter: () => new SqliteAdapter(),
      createIntrospector: (db) => new SqliteIntrospector(db),
      createQueryCompiler: () => new SqliteQueryCompiler(),
    },
    connect: async (durability) => connect(durability),
    prepare,
    prepareConstant,
    writeEventually: eventual.write,
    close,
  };
}
