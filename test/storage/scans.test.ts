import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { sql } from 'kysely';
import { expect, onTestFinished, test, vi } from 'vitest';
import { listAccounts } from '../../src/auth/core/people/account-queries.js';
import { SQLITE_FILE } from '../../src/storage/open.js';
import { mayScan } from '../../src/storage/scans.js';
import { createScans } from '../../src/storage/sqlite-scans.js';
import { COMMAND, install } from '../support/installation.js';

/** An installation whose file is too large to be scanned in place. */
async function installLarge() {
  const site = await install();
  await sql`insert into imported (key, target_id) values ('filler', hex(zeroblob(1500000)))`.execute(
    site.db.sql,
  );
  return site;
}

/** The marked statements that this thread prepares from now on. */
function watchScans() {
  const prepare = vi.spyOn(Sqlite.prototype, 'prepare');
  onTestFinished(() => prepare.mockRestore());
  return () => prepare.mock.calls.flat().filter((text) => / like | match |may scan/.test(text));
}

test('no search of a large database runs on the event loop, and each finds what was just written', async () => {
  const { services, addAccount, signIn } = await installLarge();
  const ann = await addAccount({ groups: ['staff'] });
  await signIn();
  const space = await services.spaces.add({ slug: 'party', name: 'Party' }, COMMAND);
  await services.invites.create({ username: 'anna', email: 'anna@example.com' }, COMMAND);
  const scansHere = watchScans();
  const count = async (page) => (await page).items.length;

  for (const search of ['an', 'ann']) {
    for (const list of ['accounts', 'sessions', 'audit', 'invites'])
      expect(await count(services[list].list({ search })), list).toBeGreaterThan(0);
    for (const list of ['groups', 'apps', 'apiKeys', 'approvals'])
      expect(await count(services[list].list({ search })), list).toBe(0);
    expect(await count(services.outbox.list({ search: `z${search}` }))).toBe(0);
    expect(await count(services.participants.list(space.id, { search }))).toBe(0);
  }
  expect(await count(services.sessions.list({ search: '192.168' }))).toBe(0);
  expect(await count(services.accounts.list({ group: 'staff' }))).toBe(1);
  expect(await count(services.accounts.list({ page: 100 }))).toBe(0);
  expect(await services.audit.signInsSince(0)).toMatchObject([{ succeeded: true, total: 1 }]);
  await services.accounts.update(ann.id, { name: 'Zoë' }, COMMAND);
  expect((await services.accounts.list({ search: 'oë' })).items).toEqual([
    await services.accounts.get(ann.id),
  ]);
  expect(scansHere()).toEqual([]);
});

test('a small database is searched in place', async () => {
  const { services } = await install();
  const scansHere = watchScans();
  await services.accounts.list({ search: 'an' });
  expect(scansHere()).toHaveLength(1);
});

test('a search in a transaction sees its changes, and one beside it does not', async () => {
  const { db, addAccount } = await installLarge();
  await addAccount({ password: undefined });
  await db.transaction(async (tx) => {
    await tx.sql.updateTable('accounts').set({ search_text: 'zq' }).execute();
    expect((await listAccounts(tx, { search: 'zq' })).items).toHaveLength(1);
    expect((await listAccounts(db, { search: 'zq' })).items).toHaveLength(0);
  });
});

test('a faulty scan fails alone, and closing waits for the one under way', async () => {
  const { db } = await installLarge();
  const scanOf = (table) => mayScan(db.sql.selectFrom(table).select('key')).execute();
  await expect(scanOf('missing')).rejects.toMatchObject({ code: 'SQLITE_ERROR' });
  const scanning = scanOf('imported');
  await new Promise(setImmediate);
  await db.close();
  expect(await scanning).toEqual([{ key: 'filler' }]);
  await expect(scanOf('imported')).rejects.toMatchObject({ code: 'storage_unavailable' });
});

test('a scan that begins as the database closes is refused, and not left waiting', async () => {
  const { storage } = await installLarge();
  const scans = createScans(join(storage.dataDir, SQLITE_FILE));
  const closing = scans.close();
  const late = scans.execute({ sql: 'select 1', parameters: [] });
  await expect(late).rejects.toMatchObject({ code: 'storage_unavailable' });
  await closing;
});
