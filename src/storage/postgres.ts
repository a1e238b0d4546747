import { hash } from 'node:crypto';
import { type CompiledQuery, PostgresAdapter, PostgresIntrospector, PostgresQueryCompiler } from 'kysely';
import pg from 'pg';
import { PosternError } from '../base/errors.js';
import { type Backend, type Connection, type ConnectionPurpose, unavailable } from './database.js';

const CONNECT_TIMEOUT_MS = 4000;
const QUERY_TIMEOUT_MS = 4000;
const ABANDONED_AFTER_MS = 60_000;
// The locking in auth/ relies on each statement seeing what was committed before it, whatever the server's default.
const BEGIN = 'begin isolation level read committed';
// An instance that hangs or loses power must not keep its locks, nor a wait that we gave up on its connection.
const TIME_LIMITS = `set local idle_in_transaction_session_timeout = ${ABANDONED_AFTER_MS}; set local lock_timeout = ${QUERY_TIMEOUT_MS}`;
// SQLSTATE classes 22, 23 and 42 are faults in a statement, apart from a missing privilege.
const STATEMENT_FAULT = /^(?:22|23|42(?!501))/;
// PostgreSQL cannot hold a NUL in text, and a request can put one into anything that is looked up.
const UNSTORABLE_TEXT = '22021';

function translate(error: unknown): unknown {
  const code = error instanceof pg.DatabaseError ? (error.code ?? '') : '';
  if (code === UNSTORABLE_TEXT) return new PosternError('bad_request', { cause: error });
  return STATEMENT_FAULT.test(code) ? error : unavailable(error);
}

function wrap(client: pg.PoolClient, purpose: ConnectionPurpose): Connection {
  let isBroken = false;

  async function query(text: string, values: unknown[] = []): Promise<pg.QueryResult> {
    try {
      return await client.query(text, values);
    } catch (error) {
      // After a timeout the statement may still be running: closing the connection is what rolls it back.
      isBroken ||= !(error instanceof pg.DatabaseError) || error.severity !== 'ERROR';
      throw translate(error);
    }
  }

  return {
    async executeQuery({ sql, parameters }: CompiledQuery) {
      const { rows, rowCount } = await query(sql, [...parameters]);
      return { rows, numAffectedRows: BigInt(rowCount ?? 0) };
    },
    streamQuery: () => {
      throw new Error('Read in pages, not as a stream');
    },
    begin: async () => void (await query(purpose === 'serving' ? `${BEGIN}; ${TIME_LIMITS}` : BEGIN)),
    commit: async () => void (await query('commit')),
    async rollback() {
      if (!isBroken) await query('rollback').catch(() => (isBroken = true));
    },
    release: () => client.release(isBroken),
  };
}

export function openPostgres(connectionString: string, purpose: ConnectionPurpose): Backend {
  const types = new pg.TypeOverrides();
  // Times and counts are far below 2^53. The override is this pool's alone, so a host app's pg is unaffected.
  types.setTypeParser(pg.types.builtins.INT8, Number);
  types.setTypeParser(pg.types.builtins.NUMERIC, Number);

  const pool = new pg.Pool({
    connectionString,
    types,
    application_name: 'postern',
    keepAlive: true,
    allowExitOnIdle: true,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    query_timeout: purpose === 'serving' ? QUERY_TIMEOUT_MS : undefined,
  });
  // A dropped connection fails the query that uses it. Unheard, these events would end the process too.
  pool.on('error', () => {});
  pool.on('connect', (client) => client.on('error', () => {}));

  return {
    kind: 'postgres',
    dialect: {
      createAdapter: () => new PostgresAdapter(),
      createIntrospector: (db) => new PostgresIntrospector(db),
      createQueryCompiler: () => new PostgresQueryCompiler(),
    },
    async connect() {
      try {
        return wrap(await pool.connect(), purpose);
      } catch (error) {
        throw unavailable(error);
      }
    },
    prepare(text) {
      const name = hash('sha256', text, 'hex').slice(0, 32);
      return async (parameter) => {
        try {
          return (await pool.query({ name, text, values: [parameter] })).rows[0];
        } catch (error) {
          throw translate(error);
        }
      };
    },
    close: () => pool.end(),
  };
}
