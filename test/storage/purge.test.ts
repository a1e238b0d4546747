import { expect, test } from 'vitest';
import { purge } from '../../src/storage/purge.js';
import { onBothDatabases } from '../support/databases.js';
import { install } from '../support/installation.js';

const DUE = 1200;
const TARGET = { table: 'tokens', key: 'hash', time: 'expires_at', until: DUE };

onBothDatabases('purging', (database) => {
  async function withTokens() {
    const { db } = await install({ database });
    const row = (_, n) => ({ hash: `h${n}`, purpose: 'setup', data: '{}', expires_at: n + 1 });
    await db.sql
      .insertInto('tokens')
      .values(Array.from({ length: DUE + 1 }, row))
      .execute();
    return db;
  }

  test('takes every row that is due, over several batches, and no other', async () => {
    const db = await withTokens();
    expect(await purge(db, TARGET)).toBe(DUE);
    expect(await db.sql.selectFrom('tokens').select('expires_at').execute()).toEqual([
      { expires_at: DUE + 1 },
    ]);
  });

  test('stops after one batch at shutdown, and the next run does the rest', async () => {
    const db = await withTokens();
    const first = await purge(db, TARGET, AbortSignal.abort());
    expect(first).toBeGreaterThan(0);
    expect(first).toBeLessThan(DUE);
    expect(await purge(db, TARGET)).toBe(DUE - first);
  });

  test('two purges at once count each row once', async () => {
    const db = await withTokens();
    const [first, second] = await Promise.all([purge(db, TARGET), purge(db, TARGET)]);
    expect(first + second).toBe(DUE);
  });
});
