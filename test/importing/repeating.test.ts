import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { onBothDatabases } from '../support/databases.js';
import { COMMAND, PASSWORD } from '../support/installation.js';
import { importer, OLD_HASH, said, sample } from './importer.js';

const STAFF = `email,username,groups,password_hash\nann@example.com,ann,admins,${OLD_HASH}\nbo@example.com,bo,admins;staff,${OLD_HASH}`;
const GUESTS = 'Name,E-mail,Your wish,vegan\nAnn,ann@example.com,socks,yes\nBo,bo@example.com,,';
const PARTY = {
  slug: 'party',
  name: 'Party',
  capacity: 2,
  fields: [
    { name: 'wish', label: 'Your wish', type: 'longText', required: true },
    { name: 'vegan', label: 'Vegan?', type: 'checkbox' },
  ],
};

onBothDatabases('importing', (database) => {
  test('a dry run says what the import then does, administrators included, and stores nothing', async () => {
    const { load, people, events, deliver } = await importer({ database });
    const preview = await load(STAFF, { dryRun: true });
    expect(preview).toMatchObject({ accounts: { added: 2 }, administrators: 2, newGroups: ['staff'] });
    expect([await people(), await events()]).toEqual([[], []]);
    expect(await load(STAFF)).toEqual({ ...preview, isStored: true });
    expect((await events('import.completed'))[0].detail).toMatchObject({ added: 2, administrators: 2 });
    expect(await events('account.created')).toHaveLength(2);
    expect(await deliver()).toEqual([]);
  });

  test('a repeat undoes no change of password, name, groups or state', async () => {
    const {
      load,
      people,
      attempt,
      signIn,
      services: { accounts },
    } = await importer({ database });
    await load(STAFF);
    const ann = await signIn('ann', { password: 'tinsel and pine cones' });
    await ann.submit('/account/password', { password: PASSWORD });
    const { id } = await accounts.find('bo');
    await accounts.update(id, { email: 'robert@example.com', username: 'robert', groups: [] }, COMMAND);
    await accounts.disable(id, COMMAND);
    const before = await people();

    const repeat = await load(STAFF);
    expect(repeat).toMatchObject({ accounts: { added: 0, unchanged: 2 }, administrators: 0 });
    expect(said(repeat.notes)).toEqual([expect.stringMatching(/^3: robert.*stays as it is.*admins,staff/)]);
    expect(await people()).toEqual(before);

    expect(await load(STAFF, { update: true })).toMatchObject({
      accounts: { updated: 1 },
      administrators: 1,
    });
    expect(await accounts.get(id)).toMatchObject({
      groups: ['admins', 'staff'],
      disabledAt: expect.any(Number),
    });
    expect([await attempt('ann'), await attempt('ann', PASSWORD)]).toEqual([401, 303]);
  });

  test('someone who was removed comes back only when that is asked for', async () => {
    const {
      load,
      services: { accounts },
    } = await importer({ database });
    await load(STAFF);
    await accounts.remove((await accounts.find('bo')).id, COMMAND);
    expect((await load(STAFF)).accounts).toMatchObject({ added: 0, skipped: 1 });
    expect(said((await load(STAFF, { revive: true })).notes)[0]).toContain('comes back');
    expect((await load(STAFF)).accounts).toMatchObject({ unchanged: 2 });
  });

  test('a second file gives a first password, but not to an account that is in use', async () => {
    const { load, attempt, db } = await importer({ database });
    await load(sample('users.csv'));
    await db.sql.updateTable('accounts').set({ last_sign_in_at: 1 }).where('username', '=', 'zoe').execute();
    await load(`ann:${OLD_HASH}\nzoe:${OLD_HASH}`, { update: true });
    expect([await attempt('ann'), await attempt('zoe')]).toEqual([303, 401]);
  });

  test("a username with another address is someone else's", async () => {
    const { load, addAccount } = await importer({ database });
    await addAccount({ email: 'other@example.com', username: 'Bo' });
    expect(said((await load(STAFF)).problems)).toEqual([
      expect.stringMatching(/^3: .*taken by other@example.com/),
    ]);
  });

  test('a failure after the first batches leaves nothing behind', async () => {
    const { load, people } = await importer({ database });
    const file = `username\n${Array.from({ length: 1200 }, (_, n) => `u${n}`).join('\n')}`;
    const onProgress = (stage, rows) => {
      if (stage === 'storing' && rows === 1000) throw new Error('The disk is full');
    };
    await expect(load(file, { onProgress })).rejects.toThrow('disk');
    expect(await people()).toEqual([]);
    expect((await load(file)).accounts.added).toBe(1200);
  });

  test('two imports of one file at once add everyone once', async () => {
    const first = await importer({ database });
    const second = await importer({ database: first.storage });
    const results = await Promise.allSettled([first.load(STAFF), second.load(STAFF)]);
    expect(
      results.map(({ value, reason }) => value?.accounts.added || reason?.code || 'import_overtaken').sort(),
    ).toEqual([2, 'import_overtaken']);
    expect(await first.people()).toHaveLength(2);
  });

  test('participants keep their answers, fit the capacity, and get mail only when asked', async () => {
    const {
      load,
      deliver,
      people,
      services: { spaces, participants },
    } = await importer({ database });
    const { id } = await spaces.add(PARTY, COMMAND);
    const space = 'party';
    expect(said((await load(`${GUESTS}\nCy,cy@example.com`, { space })).problems)).toEqual([
      expect.stringMatching(/^4: .*no place/),
    ]);
    await load(GUESTS, { space });
    expect([await deliver(), await people()]).toEqual([[], []]);
    const [ann, bo] = (await participants.list(id)).items;
    expect(ann).toMatchObject({ answers: { wish: 'socks', vegan: true }, confirmedAt: null });

    await participants.withdraw(ann.id, COMMAND);
    await participants.remove(bo.id, COMMAND);
    const repeat = await load(`${GUESTS}\nCy,cy@example.com`, { space, mail: true });
    expect(repeat).toMatchObject({ participants: { added: 1, skipped: 2 }, mails: 1 });
    expect((await deliver()).map(({ to }) => to)).toEqual(['cy@example.com']);
  });

  test('an export comes back whole in a new installation', async () => {
    const from = await importer({ database });
    const { accounts, groups, spaces } = from.services;
    await groups.add(
      { name: 'staff', description: 'Us', permissions: ['wiki:edit'], requiresTwoStep: true },
      COMMAND,
    );
    await groups.update({ name: 'admins', description: 'Root', permissions: ['admin', 'more'] }, COMMAND);
    await from.load(STAFF);
    await from.load(`cy:trac:${'a'.repeat(32)}`);
    await from.addAccount({ email: 'di@example.com', name: 'Di "D" Ω' });
    await accounts.disable((await accounts.find('bo')).id, COMMAND);
    await spaces.add(PARTY, COMMAND);
    await from.load(GUESTS, { space: 'party' });
    await spaces.update('party', { capacity: 1, fields: [] }, COMMAND);
    const exported = await text(from.services.exportAll(COMMAND));

    const to = await importer({ database });
    to.advance(5000);
    expect((await to.load(exported)).problems).toEqual([]);
    for (const table of [
      'accounts',
      'groups',
      'group_permissions',
      'group_members',
      'spaces',
      'participants',
    ]) {
      const rowsOf = async ({ db }) => new Set(await db.sql.selectFrom(table).selectAll().execute());
      expect(await rowsOf(to), table).toEqual(await rowsOf(from));
    }
    expect([
      await to.attempt('di@example.com', PASSWORD),
      await to.attempt('ann'),
      await to.attempt('bo'),
    ]).toEqual([303, 303, 401]);
    expect(await from.events('export.made')).toHaveLength(1);

    await to.services.groups.update({ name: 'staff', description: 'Us', permissions: [] }, COMMAND);
    await to.services.spaces.remove('party', COMMAND);
    expect(await to.load(exported)).toMatchObject({
      accounts: { unchanged: 4 },
      participants: { skipped: 2 },
      newSpaces: [],
    });
    expect((await to.services.groups.get('staff')).permissions).toEqual([]);
  });
});
