import { expect, test } from 'vitest';
import { onBothDatabases } from '../support/databases.js';
import { install } from '../support/installation.js';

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

  test('pages hold each row once, and only the last has no more', async () => {
    const list = await withNames();
    const pages = await Promise.all([1, 2, 3].map((page) => list({ page, pageSize: 3 })));
    expect(pages.flatMap(({ names }) => names)).toEqual(NAMES);
    expect(pages.map(({ hasMore }) => hasMore)).toEqual([true, true, false]);
    expect((await list({ pageSize: NAMES.length })).hasMore).toBe(false);
  });
});
