import { sql } from 'kysely';
import { describe, expect, inject, test } from 'vitest';
import { emptyDatabase } from '../support/databases.js';
import { install } from '../support/installation.js';
import { freePort } from '../support/ports.js';
import { runSql } from '../support/postgres.js';

test('a PostgreSQL that is down stops start-up, naming the setting and not its password', async () => {
  const databaseUrl = `postgres://postern:swordfish@127.0.0.1:${await freePort()}/postern`;
  const error = await install({ database: { ...(await emptyDatabase()), databaseUrl } }).catch((e) => e);
  expect(error.message).toMatch(/ECONNREFUSED.*POSTERN_DATABASE_URL/);
  expect(error.message).not.toContain('swordfish');
});

describe.skipIf(!inject('postgresUrl'))('PostgreSQL', () => {
  test('a transaction has time limits in the server, so that a vanished instance holds no lock for long', async () => {
    const { db } = await install({ database: 'postgres' });
    const limits = sql`select current_setting('idle_in_transaction_session_timeout') as idle, current_setting('lock_timeout') as lock`;
    expect((await db.transaction((tx) => limits.execute(tx.sql))).rows).toEqual([
      { idle: '1min', lock: '4s' },
    ]);
    expect((await limits.execute(db.sql)).rows).toEqual([{ idle: '0', lock: '0' }]);
  });

  test('a connection lost in a transaction makes it unavailable and undone, and the next one works', async () => {
    const { db, storage } = await install({ database: 'postgres' });
    const addCrew = (tx) => tx.sql.insertInto('groups').values({ name: 'crew', description: '' }).execute();
    const attempt = db.transaction(async (tx) => {
      await addCrew(tx);
      const { rows } = await sql`select pg_backend_pid() as pid`.execute(tx.sql);
      await runSql(storage.databaseUrl, `select pg_terminate_backend(${rows[0].pid}, 10000)`);
    });
    await expect(attempt).rejects.toMatchObject({ code: 'storage_unavailable' });
    await expect(db.transaction(addCrew)).resolves.toHaveLength(1);
  });
});
