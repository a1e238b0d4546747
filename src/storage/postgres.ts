import { hash } from 'node:crypto';
import { type CompiledQuery, PostgresAdapter, PostgresIntrospector, PostgresQueryCompiler } from 'kysely';
import pg from 'pg';
import { PosternError } from '../base/errors.js';
import { type Backend, type Connection, type ConnectionPurpose, unavailable } from './database.js';
import { Explained, type Warn } from './explained.js';
import { createConnector } from './postgres-connect.js';
import { explainPostgres, USE_PRIMARY } from './postgres-cures.js';
import { createPool, type Lease, type Pool } from './postgres-pool.js';
import { parsePostgresUrl } from './postgres-url.js';

/** The first connection may have to wake a database that was scaled to nothing. */
const CONNECT_TIMEOUT_MS = { serving: 4000, migrating: 10_000 };
const QUERY_TIMEOUT_MS = 4000;
const ABANDONED_AFTER_MS = 60_000;
/** After this long unused, silence is taken for a firewall that forgot the connection, not for a slow server. */
const FORGOTTEN_AFTER_MS = 1000;
// The locking in auth/ relies on each statement seeing what was committed before it, whatever the server's default.
const READ_COMMITTED = 'begin isolation level read committed';
const BEGIN = {
  // An instance that hangs or loses power must not keep its locks, nor a wait that we gave up on its connection.
  serving: `${READ_COMMITTED}; set local idle_in_transaction_session_timeout = ${ABANDONED_AFTER_MS}; set local lock_timeout = ${QUERY_TIMEOUT_MS}`,
  // Providers give their users a time limit that is meant for requests.
  migrating: `${READ_COMMITTED}; set local statement_timeout = 0`,
};
/** Outside a transaction, these change nothing, so they may be sent a second time. */
const REPEATABLE = /^\s*(?:select|begin)\b/;
// SQLSTATE classes 22, 23 and 42 are faults in a statement, apart from a narrow encoding and a missing privilege.
const STATEMENT_FAULT = /^(?:22(?!P05)|23|42(?!501))/;
// PostgreSQL cannot hold a NUL in text, and a request can put one into anything that is looked up.
const UNSTORABLE_TEXT = '22021';
const READ_ONLY = '25006';
/** A prepared statement is missing, is there twice, or is older than another instance's migration. */
const STALE_STATEMENT = ['26000', '42P05', '0A000'];

const codeOf = (error: unknown): string => (error instanceof pg.DatabaseError ? (error.code ?? '') : '');
const isConnectionLost = (error: unknown): boolean =>
  !(error instanceof pg.DatabaseError) || error.severity === 'FATAL' || /^(?:08|57P)/.test(codeOf(error));

function translate(error: unknown): unknown {
  if (codeOf(error) === UNSTORABLE_TEXT) return new PosternError('bad_request', { cause: error });
  return STATEMENT_FAULT.test(codeOf(error)) ? error : unavailable(explainPostgres(error));
}

/** Whether a new connection may succeed where this one failed. */
function isWorthRetrying(error: unknown, { idleMs }: Lease): boolean {
  if (STALE_STATEMENT.includes(codeOf(error))) return true;
  if (idleMs === undefined || !isConnectionLost(error)) return false;
  return (error as Error).message !== 'Query read timeout' || idleMs >= FORGOTTEN_AFTER_MS;
}

/**
 * A pooler can move an open connection to a standby, which may not know yet that a session has ended. So behind one,
 * a prepared read asks in the same statement where it ran, and gets a row even if it finds nothing.
 */
async function readPooled({ client }: Lease, text: string, values: unknown[]): Promise<pg.QueryResult> {
  const result = await client.query(
    `select pg_is_in_recovery() as on_standby, hit.* from (select) as once
    left join (select true as is_hit, * from (${text}) as asked) as hit on true`,
    values,
  );
  const { on_standby: isOnStandby, is_hit: isHit, ...row } = result.rows[0];
  if (isOnStandby) throw new Explained('the pooler leads to a standby', USE_PRIMARY);
  return { ...result, rows: isHit ? [row] : [] };
}

/** One connection of the pool. If it turns out to have died while idle, another takes its place. */
async function borrow(pool: Pool) {
  const acquire = (): Promise<Lease> =>
    pool.acquire().catch((error: unknown) => Promise.reject(unavailable(explainPostgres(error))));
  let lease = await acquire();
  let isHeld = true;
  let isBroken = false;
  let isUnused = true;

  async function send(text: string, values: unknown[], name?: string): Promise<pg.QueryResult> {
    try {
      if (name && lease.isPooled) return await readPooled(lease, text, values);
      return await lease.client.query({ text, values, ...(name && { name }) });
    } catch (error) {
      // After a timeout the statement may still be running: closing the connection is what rolls it back.
      // After a failover, only a new connection finds the new primary.
      if (isConnectionLost(error) || [READ_ONLY, ...STALE_STATEMENT].includes(codeOf(error))) {
        isBroken = true;
        pool.dropIdle();
      }
      throw error;
    }
  }

  function release(): void {
    if (isHeld) pool.release(lease, isBroken);
    isHeld = false;
  }

  async function query(text: string, values: unknown[] = [], name?: string): Promise<pg.QueryResult> {
    // Only the first statement is sure to be outside a transaction.
    const isFirst = isUnused;
    isUnused = false;
    try {
      return await send(text, values, name);
    } catch (error) {
      if (!isFirst || !REPEATABLE.test(text) || !isWorthRetrying(error, lease)) throw translate(error);
    }
    release();
    lease = await acquire();
    [isHeld, isBroken] = [true, false];
    // Unprepared, since this connection's statement may be stale too. Behind a pooler, none is prepared.
    return send(text, values, lease.isPooled ? name : undefined).catch((error: unknown) =>
      Promise.reject(translate(error)),
    );
  }

  async function rollback(): Promise<void> {
    if (!isBroken) await query('rollback').catch(() => (isBroken = true));
  }

  return { query, rollback, release };
}

async function connect(pool: Pool, purpose: ConnectionPurpose): Promise<Connection> {
  const { query, rollback, release } = await borrow(pool);
  return {
    async executeQuery({ sql, parameters }: CompiledQuery) {
      const { rows, rowCount } = await query(sql, [...parameters]);
      return { rows, numAffectedRows: BigInt(rowCount ?? 0) };
    },
    streamQuery: () => {
      throw new Error('Read in pages, not as a stream');
    },
    begin: async () => void (await query(BEGIN[purpose])),
    async commit() {
      // PostgreSQL answers so, and with no error, if a statement failed and its caller carried on.
      if ((await query('commit')).command === 'ROLLBACK') throw new Error('The transaction was rolled back');
    },
    rollback,
    release,
  };
}

export function openPostgres(url: string, poolSize: number, purpose: ConnectionPurpose, warn: Warn): Backend {
  const types = new pg.TypeOverrides();
  // Times and counts are far below 2^53. The override is this pool's alone, so a host app's pg is unaffected.
  types.setTypeParser(pg.types.builtins.INT8, Number);
  types.setTypeParser(pg.types.builtins.NUMERIC, Number);

  const target = parsePostgresUrl(url, warn);
  const timeoutMs = target.connectTimeoutMs ?? CONNECT_TIMEOUT_MS[purpose];
  const open = createConnector(target, {
    timeoutMs,
    acceptsStandby: purpose === 'migrating',
    client: { types, keepAlive: true, query_timeout: purpose === 'serving' ? QUERY_TIMEOUT_MS : undefined },
    warn,
  });
  // A little longer than connecting may take, so that the reason for its failure is the one reported.
  const pool = createPool(open, poolSize, timeoutMs * target.endpoints.length + 250);

  function prepare(text: string): (...parameters: string[]) => Promise<unknown> {
    const name = hash('sha256', text, 'hex').slice(0, 32);
    return async (...parameters) => {
      const { query, release } = await borrow(pool);
      return (await query(text, parameters, name).finally(release)).rows[0];
    };
  }

  return {
    kind: 'postgres',
    dialect: {
      createAdapter: () => new PostgresAdapter(),
      createIntrospector: (db) => new PostgresIntrospector(db),
      createQueryCompiler: () => new PostgresQueryCompiler(),
    },
    connect: () => connect(pool, purpose),
    prepare,
    prepareConstant: prepare,
    close: pool.close,
  };
}
