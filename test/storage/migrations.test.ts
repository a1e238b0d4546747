import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { migrate, migrations } from '../../src/storage/migrate.js';
import { connect, openDatabase } from '../../src/storage/open.js';
import { emptyDatabase, onBothDatabases } from '../support/databases.js';
import { install } from '../support/installation.js';

const clock = () => 1000;
const ALL_VERSIONS = migrations.map((_, index) => index + 1);
const addNotes = () => ['create table notes (body text)', "insert into notes values ('once')"];

async function connectTo(storage) {
  const db = await connect(storage, 'migrating');
  onTestFinished(() => db.close());
  return db;
}

const history = (db) => db.sql.selectFrom('postern_migrations').selectAll().orderBy('version').execute();
const versions = async (db) => (await history(db)).map(({ version }) => version);
const notes = async (db) => (await sql`select body from notes`.execute(db.sql)).rows;

onBothDatabases('migrations', (kind) => {
  test('the first start runs them all, and the next runs none', async () => {
    const db = await connectTo(await emptyDatabase(kind));
    await migrate(db, () => 1000);
    await migrate(db, () => 2000);
    expect(await history(db)).toEqual(ALL_VERSIONS.map((version) => ({ version, applied_at: 1000 })));
  });

  test('an upgrade from the first format keeps an account and the rows that hang on it', async () => {
    const storage = await emptyDatabase(kind);
    const db = await connectTo(storage);
    await migrate(db, clock, migrations.slice(0, 1));
    await sql`insert into accounts (id, email, name, search_text, password_version, created_at)
      values ('a', 'ann@example.com', 'Ann', 'ann', 0, 1)`.execute(db.sql);
    await sql`insert into group_members (account_id, group_name) values ('a', 'admins')`.execute(db.sql);
    await sql`insert into tokens (hash, purpose, account_id, data, expires_at)
      values ('h', 'signIn', 'a', '{}', 1)`.execute(db.sql);
    await migrate(db, clock, [...migrations, addNotes]);
    expect(await notes(db)).toEqual([{ body: 'once' }]);
    expect(await db.sql.selectFrom('group_members').select('account_id').execute()).toHaveLength(1);
    expect(await db.sql.selectFrom('tokens').select('account_id').execute()).toEqual([{ account_id: 'a' }]);
  });

  test('simultaneous first starts all succeed, with one schema and one master secret', async () => {
    const storage = await emptyDatabase(kind);
    const instances = await Promise.all(Array.from({ length: 5 }, () => install({ database: storage })));
    expect(await versions(instances[0].db)).toEqual(ALL_VERSIONS);
    expect(instances.every(({ keys }) => keys.mail.equals(instances[0].keys.mail))).toBe(true);
  });

  test('of simultaneous upgrades, one runs the new step', async () => {
    const { storage } = await install({ database: kind });
    const all = await Promise.all(Array.from({ length: 4 }, () => connectTo(storage)));
    await Promise.all(all.map((db) => migrate(db, clock, [...migrations, addNotes])));
    expect(await notes(all[0])).toEqual([{ body: 'once' }]);
  });

  test('a failing step undoes the whole upgrade, so the old version still starts', async () => {
    const storage = await emptyDatabase(kind);
    const db = await connectTo(storage);
    await migrate(db, clock);
    const broken = () => ['insert into nowhere values (1)'];
    await expect(migrate(db, clock, [...migrations, addNotes, broken])).rejects.toThrow(/nowhere/);
    await expect(notes(db)).rejects.toThrow(/notes/);
    expect(await versions((await install({ database: storage })).db)).toEqual(ALL_VERSIONS);
  });

  test('a newer database is refused, and nothing in it changes', async () => {
    const storage = await emptyDatabase(kind);
    const db = await connectTo(storage);
    await migrate(db, clock, [...migrations, addNotes]);
    const snapshot = async () => ({
      history: await history(db),
      installation: await db.sql.selectFrom('installation').selectAll().execute(),
      file: kind === 'sqlite' && readFileSync(join(storage.dataDir, 'postern.db'), 'base64'),
    });
    const before = await snapshot();
    await expect(install({ database: storage })).rejects.toThrow(
      `it has format ${migrations.length + 1}, and this version knows up to ${migrations.length}`,
    );
    expect(await snapshot()).toEqual(before);
  });

  test("another app's database is refused, and keeps only its own tables", async () => {
    const storage = await emptyDatabase(kind);
    const db = await connectTo(storage);
    await sql`create table accounts (owner text)`.execute(db.sql);
    await expect(openDatabase(storage, clock)).rejects.toThrow(/Cannot open the database.*already exists/);
    await expect(history(db)).rejects.toThrow(/postern_migrations/);
  });
});
