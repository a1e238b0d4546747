import {
  type Compilable,
  type CompiledQuery,
  type DatabaseConnection,
  type Dialect,
  type Driver,
  Kysely,
} from 'kysely';
import { PosternError } from '../base/errors.js';
import type { Tables } from './tables.js';

export type DatabaseKind = 'sqlite' | 'postgres';

/** A connection for migrating is patient and changes nothing by opening; one for serving fails fast. */
export type ConnectionPurpose = 'migrating' | 'serving';

/** The database, or a transaction on it. */
export interface Queryable {
  kind: DatabaseKind;
  sql: Kysely<Tables>;
}

export interface Transaction extends Queryable {
  /** Runs `action` once the transaction is durable, and never if it is rolled back. */
  afterCommit(action: () => void): void;
}

export interface Durability {
  /**
   * If false, SQLite does not wait for the disk. Other processes see the commit at once, and it survives a crash. It
   * survives a power cut only once a later commit has been synced, since that syncs the whole log.
   */
  isSynced: boolean;
}

export const SYNCED: Durability = { isSynced: true };
export const UNSYNCED: Durability = { isSynced: false };

export interface Database extends Queryable {
  transaction<Result>(work: (tx: Transaction) => Promise<Result>, durability?: Durability): Promise<Result>;
  /** For the hot path: compiles a query with one parameter once, and returns a reader of its first row. */
  prepare<Row>(query: Compilable<Row>): (parameter: string) => Promise<Row | undefined>;
  /** The same for a query with no parameter. Each call reads at once. */
  prepareConstant<Row>(query: Compilable<Row>): () => Promise<Row | undefined>;
  /**
   * For notes of activity. While SQLite's write lock is taken it returns at once and writes later, unless a
   * newer write with the same key has come by then.
   */
  writeEventually(key: string, query: Compilable): Promise<void>;
  close(): Promise<void>;
}

export interface Connection extends DatabaseConnection {
  begin(): Promise<void>;
  commit(): Promise<void>;
  /** Never throws, so that the error which caused the rollback is the one reported. */
  rollback(): Promise<void>;
  release(): void;
}

/** What SQLite and PostgreSQL each supply. */
export interface Backend {
  kind: DatabaseKind;
  dialect: Omit<Dialect, 'createDriver'>;
  connect(durability: Durability): Promise<Connection>;
  prepare(sql: string): (parameter: string) => Promise<unknown>;
  prepareConstant(sql: string): () => Promise<unknown>;
  /** Only where writers queue for one lock. */
  writeEventually?(key: string, query: CompiledQuery): Promise<void>;
  close(): Promise<void>;
}

/** Storage failing is never a pass, a sign-out or a wrong password: it is this error, and a 503. */
export function unavailable(cause: unknown): PosternError {
  return new PosternError('storage_unavailable', { cause, retryAfterMs: 5000 });
}

function driverFor(backend: Backend, durability: Durability): Driver {
  return {
    init: async () => {},
    destroy: async () => {},
    acquireConnection: () => backend.connect(durability),
    releaseConnection: async (connection: Connection) => connection.release(),
    beginTransaction: (connection: Connection) => connection.begin(),
    commitTransaction: (connection: Connection) => connection.commit(),
    rollbackTransaction: (connection: Connection) => connection.rollback(),
  };
}

export function createDatabase(backend: Backend): Database {
  const open = (durability: Durability): Kysely<Tables> =>
    new Kysely({ dialect: { ...backend.dialect, createDriver: () => driverFor(backend, durability) } });
  const [sql, unsynced] = [open(SYNCED), open(UNSYNCED)];
  let closing: Promise<void> | undefined;
  return {
    kind: backend.kind,
    sql,
    async transaction(work, { isSynced } = SYNCED) {
      const actions: (() => void)[] = [];
      const afterCommit = (action: () => void): void => void actions.push(action);
      const result = await (isSynced ? sql : unsynced)
        .transaction()
        .execute((inner) => work({ kind: backend.kind, sql: inner, afterCommit }));
      for (const action of actions) action();
      return result;
    },
    prepare: <Row>(query: Compilable<Row>) =>
      backend.prepare(query.compile().sql) as (parameter: string) => Promise<Row | undefined>,
    prepareConstant: <Row>(query: Compilable<Row>) =>
      backend.prepareConstant(query.compile().sql) as () => Promise<Row | undefined>,
    async writeEventually(key, query) {
      if (backend.writeEventually) await backend.writeEventually(key, query.compile());
      else await sql.executeQuery(query.compile());
    },
    close: () => (closing ??= backend.close()),
  };
}
