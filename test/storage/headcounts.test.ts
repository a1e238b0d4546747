import { join } from 'node:path';
import fc from 'fast-check';
import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { migrate, migrations } from '../../src/storage/migrate.js';
import { headcounts } from '../../src/storage/migrations/022-headcounts.js';
import { connect } from '../../src/storage/open.js';
import { backUp } from '../../src/upkeep/backup.js';
import { restore } from '../../src/upkeep/restore.js';
import { emptyDatabase, temporaryFolder } from '../support/databases.js';
import { install } from '../support/installation.js';
import { secretIn, upkeep } from '../upkeep/populated.js';

const account = (a) =>
  `insert or ignore into accounts (id, username, name, search_text, password_version, created_at) values ('${a}', '${a}', '', '', 0, 0)`;
const group = (g) => `insert or ignore into groups (name, description) values ('${g}', '')`;
const space = (s) =>
  `insert or ignore into spaces (id, slug, name, search_text, description, state, details, fields, is_private, created_at)
    values ('${s}', '${s}', '', '', '', 'open', '{}', '[]', 0, 0)`;

/** Each takes a person and a group or space. A group and a space may have the same name. */
const CHANGES = {
  join: (a, g) => [
    account(a),
    group(g),
    `insert into group_members values ('${a}', '${g}') on conflict do nothing`,
  ],
  leave: (a, g) => [`delete from group_members where account_id = '${a}' and group_name = '${g}'`],
  move: (a, g) => [
    group(g),
    `update or ignore group_members set group_name = '${g}' where account_id = '${a}'`,
  ],
  register: (p, s) => [
    space(s),
    `insert or ignore into participants (id, space_id, email, name, search_text, answers, created_at)
      values ('${p}', '${s}', '${p}', '', '', '{}', 0)`,
  ],
  withdraw: (p) => [`update participants set withdrawn_at = 1 where id = '${p}'`],
  reinstate: (p) => [`update participants set withdrawn_at = null where id = '${p}'`],
  removePerson: (id) => [
    `delete from accounts where id = '${id}'`,
    `delete from participants where id = '${id}'`,
  ],
  removeOwner: (_, id) => [
    `delete from groups where name = '${id}'`,
    `delete from spaces where id = '${id}'`,
  ],
};

async function run(db, statements) {
  for (const statement of statements) await sql.raw(statement).execute(db.sql);
}

async function expectTrueCounts(db) {
  const rowsOf = async (query) => (await query.execute(db.sql)).rows.map(Object.values);
  const counted = await rowsOf(sql`
    select 'group_members', group_name, count(*) from group_members group by 2 union all
    select 'participants', space_id, count(*) from participants where withdrawn_at is null group by 2 order by 1, 2`);
  expect(await rowsOf(sql`select * from headcounts order by 1, 2`)).toEqual(counted);
  return counted;
}

const POPULATE = [
  ...['a', 'b', 'c'].flatMap((person) => [...CHANGES.join(person, 'x'), ...CHANGES.register(person, 'x')]),
  ...CHANGES.withdraw('c'),
];
const POPULATED = [
  ['group_members', 'x', 3],
  ['participants', 'x', 2],
];

test('the kept counts equal the true ones after any change, cascades included', async () => {
  const { db } = await install();
  const change = fc.tuple(
    fc.constantFrom(...Object.keys(CHANGES), 'join', 'join', 'register', 'register'),
    fc.constantFrom('a', 'b', 'c', 'd'),
    fc.constantFrom('x', 'y'),
  );
  await db.transaction(async (tx) => {
    for (const [name, person, owner] of fc.sample(change, { seed: 1, numRuns: 400 })) {
      await run(tx, CHANGES[name](person, owner));
      await expectTrueCounts(tx);
    }
  });
});

test('an upgrade counts who is there already', async () => {
  const db = await connect(await emptyDatabase('sqlite'), 'migrating');
  onTestFinished(() => db.close());
  await migrate(db, Date.now, migrations.slice(0, migrations.indexOf(headcounts)));
  await run(db, POPULATE);
  await migrate(db, Date.now);
  expect(await expectTrueCounts(db)).toEqual(POPULATED);
});

test('a restore counts everyone once', async () => {
  const site = await install();
  await run(site.db, POPULATE);
  const file = join(temporaryFolder(), 'backup');
  await backUp(upkeep(site.storage), file);
  const storage = { ...(await emptyDatabase('sqlite')), secret: secretIn(site.storage) };
  await restore(upkeep(storage), file);
  expect(await expectTrueCounts((await install({ database: storage })).db)).toEqual(POPULATED);
});
