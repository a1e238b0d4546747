import { resolve } from 'node:path';
import Sqlite from 'better-sqlite3';
import type { CompiledQuery, QueryResult } from 'kysely';
import { builtFile } from '../base/built-file.js';
import { hasCode } from '../base/errors.js';
import { createThread } from '../base/thread.js';
import { unavailable } from './database.js';
import type { Scan, Scanned } from './sqlite-scan-worker.js';

const WORKER = builtFile('storage/sqlite-scan-worker.js');
const IDLE_MS = 15_000;

/** Runs reads one at a time on a thread with a read-only handle. The thread exists only while it is being asked. */
export function createScans(databaseFile: string) {
  const file = resolve(databaseFile);
  const thread = createThread<Scan, Scanned>(WORKER, IDLE_MS);
  let underWay: Promise<unknown> = Promise.resolve();
  let isClosed = false;

  async function execute<Row>({ sql, parameters }: CompiledQuery): Promise<QueryResult<Row>> {
    if (isClosed) throw unavailable(new Error('The database is closed'));
    const asking = thread.ask({ file, sql, parameters });
    underWay = Promise.allSettled([underWay, asking]).then(() => {});
    const answer = await asking.catch((error: unknown) => {
      throw hasCode(error, 'busy') ? error : unavailable(error);
    });
    if ('code' in answer) throw new Sqlite.SqliteError(answer.message, answer.code);
    return { rows: answer.rows as Row[] };
  }

  /** A thread that is ended in the middle of a read would never answer it. */
  async function close(): Promise<void> {
    isClosed = true;
    await underWay;
    await thread.close();
  }

  return { execute, close };
}
