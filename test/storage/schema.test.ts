import { expect, test } from 'vitest';
import { describeTables } from '../../src/storage/schema.js';
import { SEALED_COLUMNS } from '../../src/storage/sealed-columns.js';
import { onBothDatabases } from '../support/databases.js';
import { install } from '../support/installation.js';

onBothDatabases('the schema', (database) => {
  const tables = async () => describeTables((await install({ database })).db);

  test('every sealed column is in SEALED_COLUMNS, so that a rotation reaches it', async () => {
    const found = (await tables()).flatMap(({ name, columns, primaryKey }) =>
      columns.filter((column) => /sealed/.test(column)).map((column) => `${name}.${column} by ${primaryKey}`),
    );
    const listed = Object.entries(SEALED_COLUMNS).map(([name, { rowId }]) => `${name}.sealed by ${rowId}`);
    expect(found.sort()).toEqual(listed.sort());
  });

  test('every table has a primary key to be read in pages by, and comes after its parents', async () => {
    const all = await tables();
    expect(all.filter(({ primaryKey }) => primaryKey.length === 0)).toEqual([]);
    const chain = ['spaces', 'participants', 'tokens', 'invites'];
    expect(all.map(({ name }) => name).filter((name) => chain.includes(name))).toEqual(chain);
  });
});
