// The worker thread that sqlite-scans.ts starts.
import Sqlite from 'better-sqlite3';
import { answerQuestions } from '../base/thread.js';

export interface Scan {
  file: string;
  sql: string;
  parameters: readonly unknown[];
}

/** An error loses its class on the way between threads. */
export type Scanned = { rows: unknown[] } | { message: string; code: string };

const LOCK_WAIT_MS = 2000;
/** A scan reads each page once, so a larger cache would only hold memory. */
const CACHE_KIB = 2000;

let handle: Sqlite.Database | undefined;

answerQuestions(({ file, sql, parameters }: Scan): Scanned => {
  try {
    if (handle === undefined) {
      handle = new Sqlite(file, { readonly: true, timeout: LOCK_WAIT_MS });
      handle.pragma(`cache_size = -${CACHE_KIB}`);
    }
    return { rows: handle.prepare(sql).all(parameters) };
  } catch (error) {
    if (error instanceof Sqlite.SqliteError) return { message: error.message, code: error.code };
    throw error;
  }
});
