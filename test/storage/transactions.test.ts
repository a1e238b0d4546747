import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { onBothDatabases } from '../support/databases.js';
import { install } from '../support/installation.js';

const addGroup = (db, name) => db.sql.insertInto('groups').values({ name, description: '' }).execute();
const hasGroup = async (db, name) =>
  (await db.sql.selectFrom('groups').select('name').where('name', '=', name).execute()).length === 1;

onBothDatabases('transactions', (database) => {
  test('a write is seen inside at once, and outside only after the commit', async () => {
    const { db } = await install({ database });
    const during = await db.transaction(async (tx) => {
      await addGroup(tx, 'crew');
      return { inside: await hasGroup(tx, 'crew'), outside: await hasGroup(db, 'crew') };
    });
    expect(during).toEqual({ inside: true, outside: false });
    expect(await hasGroup(db, 'crew')).toBe(true);
  });

  test('afterCommit runs in order, once the work has ended and others can see it', async () => {
    const { db } = await install({ database });
    const steps = [];
    let seen;
    await db.transaction(async (tx) => {
      tx.afterCommit(() => steps.push('first'));
      tx.afterCommit(() => {
        steps.push('second');
        seen = hasGroup(db, 'crew');
      });
      await addGroup(tx, 'crew');
      steps.push('work');
    });
    expect(steps).toEqual(['work', 'first', 'second']);
    expect(await seen).toBe(true);
  });

  test.each([
    ['a thrown error', () => Promise.reject(new Error('changed my mind')), /changed my mind/],
    ['a broken constraint', (tx) => addGroup(tx, 'crew'), /unique/i],
  ])('%s undoes the writes, skips afterCommit and is reported as it is', async (_, fail, message) => {
    const { db } = await install({ database });
    const actions = [];
    const attempt = db.transaction(async (tx) => {
      await addGroup(tx, 'crew');
      tx.afterCommit(() => actions.push('ran'));
      await fail(tx);
    });
    await expect(attempt).rejects.toThrow(message);
    expect(actions).toEqual([]);
    expect(await hasGroup(db, 'crew')).toBe(false);
  });

  test("a write made meanwhile is not undone by someone else's rollback", async () => {
    const { db } = await install({ database });
    let bystander;
    const attempt = db.transaction(async (tx) => {
      bystander = addGroup(db, 'bystander');
      await addGroup(tx, 'crew');
      throw new Error('changed my mind');
    });
    await expect(attempt).rejects.toThrow('changed my mind');
    await bystander;
    expect(await hasGroup(db, 'bystander')).toBe(true);
  });

  test('simultaneous transactions from two instances lose no update', async () => {
    const first = await install({ database });
    const second = await install({ database: first.storage });
    await addGroup(first.db, 'crew');
    const append = ({ db }) =>
      db.transaction((tx) =>
        sql`update groups set description = description || 'x' where name = 'crew'`.execute(tx.sql),
      );
    await Promise.all(Array.from({ length: 20 }, (_, n) => append(n % 2 ? first : second)));
    const { rows } = await sql`select description from groups where name = 'crew'`.execute(first.db.sql);
    expect(rows).toEqual([{ description: 'x'.repeat(20) }]);
  });

  test('foreign keys are enforced', async () => {
    const { db } = await install({ database });
    const orphan = db.sql.insertInto('group_members').values({ account_id: 'nobody', group_name: 'admins' });
    await expect(orphan.execute()).rejects.toThrow(/foreign key/i);
  });

  test('a prepared read gives times as numbers, and never a stale row', async () => {
    const { db, addAccount, clock } = await install({ database });
    const read = db.prepare(db.sql.selectFrom('accounts').select('created_at').where('email', '=', ''));
    expect(await read('ann@example.com')).toBeUndefined();
    await addAccount();
    expect(await read('ann@example.com')).toEqual({ created_at: clock() });
  });

  test('a closed database is unavailable, and /readyz says so while /healthz stays up', async () => {
    const { services, close, visitor } = await install({ database });
    await close();
    await expect(services.accounts.count()).rejects.toMatchObject({ code: 'storage_unavailable' });
    expect((await visitor().get('/readyz')).status).toBe(503);
    expect((await visitor().get('/healthz')).status).toBe(200);
  });
});
