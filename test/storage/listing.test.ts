import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { fold } from '../../src/base/identifiers.js';
import { EVERY_ROW, FEW, shortlist } from '../../src/storage/search.js';
import { emptyDatabase, onBothDatabases } from '../support/databases.js';
import { COMMAND, install } from '../support/installation.js';

const NAMES = ['100% wool', 'a_b', 'axb', 'back\\slash', "o'neil", 'wow!', 'Зоя'];

onBothDatabases('lists', (database) => {
  async function withNames() {
    const { services, addAccount } = await install({ database });
    for (const [n, name] of NAMES.entries())
      await addAccount({ name, email: `p${n}@example.com`, password: undefined });
    return async (query) => {
      const { items, hasMore } = await services.accounts.list(query);
      return { names: items.map(({ name }) => name), hasMore };
    };
  }

  test('a search takes every character literally, in either case', async () => {
    const list = await withNames();
    const searches = {
      '%': ['100% wool'],
      a_b: ['a_b'],
      '\\': ['back\\slash'],
      "'": ["o'neil"],
      '!': ['wow!'],
      '!%': [],
      ' AXB ': ['axb'],
      зОЯ: ['Зоя'],
    };
    for (const [search, names] of Object.entries(searches))
      expect((await list({ search })).names, search).toEqual(names);
  });

  test('a search follows an account that is renamed or removed', async () => {
    const { services, addAccount } = await install({ database });
    const found = async (search) => (await services.accounts.list({ search })).items.length;
    const { id } = await addAccount({ name: 'Marigold' });
    await services.accounts.update(id, { name: 'Primrose' }, COMMAND);
    expect([await found('marigold'), await found('primrose')]).toEqual([0, 1]);
    await services.accounts.remove(id, COMMAND);
    await addAccount({ name: 'Foxglove' });
    expect([await found('primrose'), await found('foxglove')]).toEqual([0, 1]);
  });

  test('a search or a group with many matches lists as one with few does', async () => {
    const { db, services } = await install({ database });
    const ids = Array.from({ length: FEW + 5 }, (_, n) => String(n).padStart(4, '0'));
    const accountOf = (id) => ({
      id,
      email: `${id}@example.com`,
      name: id,
      search_text: `${id} common`,
      password_version: 0,
      created_at: 0,
    });
    await db.sql.insertInto('accounts').values(ids.map(accountOf)).execute();
    await db.sql
      .insertInto('group_members')
      .values(ids.slice(1).map((account_id) => ({ account_id, group_name: 'admins' })))
      .execute();
    const firstTwo = async (query) =>
      (await services.accounts.list({ ...query, pageSize: 2 })).items.map(({ id }) => id);
    expect(await firstTwo({ search: 'common' })).toEqual(['0000', '0001']);
    expect(await firstTwo({ search: '4 common' })).toEqual(['0004', '0014']);
    expect(await firstTwo({ group: 'admins' })).toEqual(['0001', '0002']);
    expect(await shortlist(db, 'accounts', 'common')).toBe(EVERY_ROW);
    expect((await shortlist(db, 'accounts', '4 common')) === EVERY_ROW).toBe(database !== 'sqlite');
  });

  test('pages hold each row once, and only the last has no more', async () => {
    const list = await withNames();
    const pages = await Promise.all([1, 2, 3].map((page) => list({ page, pageSize: 3 })));
    expect(pages.flatMap(({ names }) => names)).toEqual(NAMES);
    expect(pages.map(({ hasMore }) => hasMore)).toEqual([true, true, false]);
    expect((await list({ pageSize: NAMES.length })).hasMore).toBe(false);
  });
});

test('the search index hides no row that contains the search', async () => {
  const { db, services, addAccount } = await install();
  const { id } = await addAccount();
  const text = fc.string({ unit: fc.constantFrom(...'aZ "*(^-:İßςΣЯ李😀é'), minLength: 3, maxLength: 8 });
  const property = fc.asyncProperty(text, text, text, async (before, search, after) => {
    await db.sql
      .updateTable('accounts')
      .set({ search_text: before + fold(search) + after })
      .execute();
    expect((await services.accounts.list({ search })).items).toMatchObject([{ id }]);
  });
  await fc.assert(property, { seed: 8, numRuns: 150 });
  expect((await services.accounts.list({ search: 'no\0where' })).items).toEqual([]);
});

test('after a clean-up, the file holds no piece of the name of someone who was removed', async () => {
  const database = await emptyDatabase();
  const { db, services, addAccount } = await install({ database });
  const add = (name, n) => addAccount({ name, email: `p${n}@example.com`, password: undefined });
  const [removed] = [await add('李小龍', 1), await add('張三豐', 2)];
  await services.accounts.remove(removed.id, COMMAND);
  await services.cleanUp();
  await sql`pragma wal_checkpoint(truncate)`.execute(db.sql);
  const file = readFileSync(join(database.dataDir, 'postern.db'));
  expect(['小龍', '三豐'].filter((piece) => file.includes(piece))).toEqual(['三豐']);
  expect((await services.accounts.list({ search: '張三豐' })).items).toHaveLength(1);
});
