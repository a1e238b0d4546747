import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { HOUR_MS } from '../../src/base/clock.js';
import { describeTables } from '../../src/storage/schema.js';
import { onBothDatabases } from '../support/databases.js';
import { COMMAND, install } from '../support/installation.js';
import { SUFFIX } from '../support/slapd.js';
import {
  connectTo,
  crowd,
  dnOf,
  group,
  groupDn,
  passwordOf,
  person,
  withDirectory,
  withSlapd,
} from './directory.js';

async function everything({ db }, but = []) {
  const tables = (await describeTables(db)).filter(({ name }) => !but.includes(name));
  return Promise.all(
    tables.map(async ({ name }) => (await sql`select * from ${sql.id(name)}`.execute(db.sql)).rows),
  );
}

/** The sync is refused with this code, tells the operator, and changes nothing else. */
async function expectRefusal(site, code, options) {
  const before = await everything(site, ['audit', 'ldap_sync']);
  await expect(site.sync(options)).rejects.toMatchObject({ code });
  expect(await everything(site, ['audit', 'ldap_sync'])).toEqual(before);
  expect((await site.services.ldap.status()).failure.code).toBe(code);
}

const limitOf = (total) => ({ settings: [`sizelimit size.soft=5 size.hard=5 size.prtotal=${total}`] });

withSlapd('a sync', () => {
  onBothDatabases('with people and groups', (database) => {
    test('pages past the limit, and writes nothing in a dry run or when nothing changed', async () => {
      const odd = person('zoë', {
        cn: ` Zoe\u0308\t<b>${'x'.repeat(200)}`,
        mail: ['not an address', 'Z@Example.com'],
      });
      const posix = [
        groupDn('Unix'),
        { objectClass: 'posixGroup', cn: 'Unix', gidNumber: '9', memberUid: 'p1' },
      ];
      const entries = [...crowd(12), odd, group('Staff', 'p1', 'UID=P2, OU=People,dc=example,dc=com'), posix];
      const site = await withDirectory(entries, {
        database,
        slapd: limitOf('unlimited'),
        ldap: { pageSize: 5 },
      });
      const empty = await everything(site);
      expect((await site.sync({ dryRun: true })).counts).toMatchObject({ added: 13, groupAdded: 2 });
      expect(await everything(site)).toEqual(empty);

      await site.sync();
      expect([(await site.account('p1')).groups, (await site.account('p2')).groups]).toEqual([
        ['Staff', 'Unix'],
        ['Staff'],
      ]);
      expect((await site.account('zoë')).email).toBe('z@example.com');
      expect(await site.events('account.created')).toHaveLength(13);
      const synced = await everything(site);
      expect((await site.sync()).changes).toEqual([]);
      expect(await everything(site)).toEqual(synced);
    });

    test('follows renames by id, and gives a namesake nothing of a leaver', async () => {
      const site = await withDirectory([person('ann'), person('bob'), group('ops', 'ann')], { database });
      await site.sync();
      const [ann, bob] = [await site.account('ann'), await site.account('bob')];
      await site.directory.rename(dnOf('ann'), 'uid=anna');
      await site.directory.rename(groupDn('ops'), 'cn=operations');
      await site.directory.set(groupDn('operations'), { member: dnOf('anna') });
      await site.directory.remove(dnOf('bob'));
      await site.directory.add(person('bob'));
      expect((await site.sync()).notes).toMatchObject([{ code: 'username_taken' }]);
      expect(await site.account('anna')).toMatchObject({ id: ann.id, groups: ['ops'] });
      expect((await site.attempt('bob')).status).toBe(401);
      await site.services.accounts.remove(bob.id, COMMAND);
      expect((await (await site.enter('bob')).session()).principal.id).not.toBe(bob.id);
    });

    test('of several instances, one runs the scheduled sync and one writes', async () => {
      const site = await withDirectory(crowd(5), { database });
      const other = await connectTo(site.directory, { database: site.storage });
      const reports = await Promise.all([site.sync(), other.sync()]);
      expect(reports.map(({ counts }) => counts.added).sort()).toEqual([0, 5]);

      await Promise.all([site.work.methods(), other.work.methods()]);
      await site.directory.remove(dnOf('p0'));
      await other.work.methods();
      expect((await site.account('p0')).disabledAt).toBeNull();
      other.advance(site.config.ldap.syncIntervalMs);
      await other.work.methods();
      expect(await site.events('account.disabled')).toMatchObject([{ actorKind: 'directory' }]);
      expect(await site.events('ldap.synced')).toHaveLength(2);
    });
  });

  test('that fails while it writes says so in the console, until one succeeds', async () => {
    const site = await withDirectory(crowd(2));
    const admin = await site.administrator();
    await sql`create trigger refuse before insert on accounts begin select raise(abort, 'no <room>'); end`.execute(
      site.db.sql,
    );
    await expect(site.sync()).rejects.toThrow('no <room>');
    await expect(site.sync()).rejects.toThrow('no <room>');
    for (const path of ['/admin', '/admin/ldap'])
      expect((await admin.get(path)).text).toContain('The sync broke off (no <room>).');
    expect(await site.events('ldap.sync_failed')).toHaveLength(1);

    await sql`drop trigger refuse`.execute(site.db.sql);
    expect((await site.sync()).counts.added).toBe(2);
    expect((await admin.get('/admin/ldap')).text).not.toContain('broke off');
  });

  test('disables whoever is locked, and enables on their return only those whom it disabled', async () => {
    const site = await withDirectory(crowd(4));
    const { accounts } = site.services;
    await site.sync();
    const browser = await site.enter('p0');
    const lock = async (value) => {
      for (const uid of ['p0', 'p1', 'p2'])
        await site.directory.set(dnOf(uid), { pwdAccountLockedTime: value });
      await site.sync();
    };
    await accounts.disable((await site.account('p1')).id, COMMAND);
    await lock('000001010000Z');
    expect(await browser.session()).toBeNull();
    await expect(accounts.enable((await site.account('p0')).id, COMMAND)).rejects.toMatchObject({
      code: 'account_left',
    });
    await accounts.disable((await site.account('p2')).id, COMMAND);
    await lock([]);
    const answers = await Promise.all(['p0', 'p1', 'p2'].map((uid) => site.attempt(uid)));
    expect([...answers.map(({ status }) => status), await browser.session()]).toEqual([303, 401, 401, null]);
  });

  test('takes over no local account or group, and sorts out swapped addresses', async () => {
    const entries = [
      person('ann'),
      person('root', { mail: 'r@example.com' }),
      ...crowd(2),
      group('Admins', 'p0'),
      group('100%', 'p0'),
    ];
    const site = await withDirectory(entries);
    const local = await site.addAccount({ username: 'root' });
    const codes = (await site.sync()).notes.map(({ code }) => code).sort();
    expect(codes).toEqual(['group_name', 'group_taken', 'local_account', 'local_account']);
    expect([await site.account('root'), (await site.account('p0')).groups]).toEqual([local, []]);

    await site.directory.set(dnOf('p0'), { mail: 'p1@example.com' });
    await site.directory.set(dnOf('p1'), { mail: 'p0@example.com' });
    await site.sync();
    await site.sync();
    expect([(await site.account('p0')).email, (await site.account('p1')).email]).toEqual([
      'p1@example.com',
      'p0@example.com',
    ]);
  });

  test('grants admin by the map alone, takes it back with the map, and leaves local groups alone', async () => {
    const namesake = [`cn=it,ou=people,${SUFFIX}`, group('it', 'p1')[1]];
    const site = await withDirectory([...crowd(2), group('it', 'p0')], {
      ldap: { groupMap: { IT: 'admins' } },
    });
    await site.sync();
    await site.services.accounts.update(
      (await site.account('p0')).id,
      { groups: ['admins', 'local'] },
      COMMAND,
    );
    await site.directory.add(namesake);
    await site.sync();
    expect([(await site.account('p0')).permissions, (await site.account('p1')).permissions]).toEqual([
      ['admin'],
      [],
    ]);

    await (await connectTo(site.directory, { database: site.storage })).sync();
    expect((await site.account('p0')).groups).toEqual(['local']);
    const ambiguous = await connectTo(site.directory, {
      database: site.storage,
      ldap: { groupMap: { it: 'admins' } },
    });
    expect((await ambiguous.sync()).notes[0].code).toBe('map_ambiguous');
    expect((await site.services.groups.get('admins')).memberCount).toBe(0);
  });

  test('disables even the last administrator', async () => {
    const site = await withDirectory([...crowd(2), group('it', 'p0')], {
      ldap: { groupMap: { [groupDn('it')]: ['admins'] } },
    });
    await site.sync();
    const browser = await site.enter('p0');
    expect((await browser.get('/admin')).status).toBe(200);
    await site.directory.remove(dnOf('p0'));
    await site.sync();
    expect([await browser.session(), await site.services.setup.isPending()]).toEqual([null, true]);
  });

  test('changes nothing when many would go, or the search is empty, until it is forced', async () => {
    const site = await withDirectory([...crowd(10), group('ops', 'p9')]);
    await site.sync();
    const narrowed = (ldap) => connectTo(site.directory, { database: site.storage, ldap });
    await expectRefusal(await narrowed({ userFilter: '(uid=nobody)' }), 'ldap_no_people');
    await expectRefusal(await narrowed({ groupFilter: '(cn=none)' }), 'ldap_no_groups');
    await expectRefusal(await narrowed({ attributes: { email: 'title' } }), 'ldap_too_many_leaving');
    await site.directory.remove(...['p0', 'p1', 'p2', 'p3'].map(dnOf));
    await expectRefusal(site, 'ldap_too_many_leaving');
    await expectRefusal(site, 'ldap_too_many_leaving');
    expect(await site.events('ldap.sync_failed')).toHaveLength(4);

    const admin = await site.administrator();
    expect((await admin.get('/admin')).text).toContain('4 of 10 people would be disabled');
    expect((await admin.submit('/admin/ldap/sync')).status).toBe(409);
    expect((await admin.submit('/admin/ldap/sync', { force: 'on' })).text).toContain(
      'p3@example.com Disabled',
    );
    expect((await admin.get('/admin')).text).not.toContain('sync failed');
  });

  test('changes nothing after a failed or partial search, even if forced', async () => {
    const site = await withDirectory(crowd(7), { slapd: limitOf(8) });
    await site.sync();
    const forcing = async (ldap, code) =>
      expectRefusal(await connectTo(site.directory, { database: site.storage, ldap }), code, { force: true });
    await forcing({ bindPassword: 'wrong' }, 'ldap_bind_refused');
    await forcing({ baseDn: `ou=nowhere,${SUFFIX}` }, 'ldap_search_failed');
    await forcing({ attributes: { id: 'title' } }, 'ldap_no_id');
    await forcing({ attributes: { id: 'sn' } }, 'ldap_no_id');
    await forcing({ userFilter: '(&(a=b)x)' }, 'ldap_setting_invalid');
    await forcing({ certificate: '/nonexistent.pem' }, 'ldap_setting_invalid');
    for (const uid of ['x', 'y']) await site.directory.add(person(uid));
    await forcing({}, 'ldap_size_limit');
    await site.directory.crash();
    await forcing({}, 'ldap_unreachable');
  });

  test('does not take people behind a referral for leavers', async () => {
    const branch = `ou=branch,${SUFFIX}`;
    const entries = [
      person('ann'),
      [branch, { objectClass: 'organizationalUnit', ou: 'branch' }],
      [`uid=bob,${branch}`, person('bob')[1]],
    ];
    const site = await withDirectory(entries);
    await site.sync();
    await site.directory.remove(`uid=bob,${branch}`);
    await site.directory.remove(branch);
    await site.directory.add([
      branch,
      { objectClass: ['referral', 'extensibleObject'], ou: 'branch', ref: `${site.directory.url}/${branch}` },
    ]);
    await expectRefusal(site, 'ldap_referred');
    expect((await site.attempt('ann')).status).toBe(303);
  });

  test('a host app without the directory disables nobody while a server syncs', async () => {
    const site = await withDirectory([person('ann')]);
    await site.work.methods();
    const host = await install({ database: site.storage });
    await host.startMethods();
    async function isDisabledAfter(ms, running) {
      for (const instance of [site, host]) instance.advance(ms);
      for (const instance of running) await instance.work.methods();
      return (await site.account('ann')).disabledAt !== null;
    }
    expect(await isDisabledAfter(2 * HOUR_MS, [site, host])).toBe(false);
    expect(await isDisabledAfter(HOUR_MS, [host])).toBe(false);
    expect(await isDisabledAfter(site.config.ldap.syncIntervalMs, [host])).toBe(true);
  });

  test('gives no groups to a username that reads as the DN of a member', async () => {
    const entries = [
      person('root'),
      [`cn=eve,ou=people,${SUFFIX}`, { ...person('eve')[1], cn: 'eve', uid: dnOf('root') }],
      group('it', 'root'),
    ];
    const site = await withDirectory(entries, { ldap: { groupMap: { it: 'admins' } } });
    await site.sync();
    expect((await site.account('eve@example.com')).groups).toEqual([]);
    const browser = await site.signIn('eve@example.com', { password: passwordOf('eve') });
    expect((await browser.session()).principal.groups).toEqual([]);
  });

  test('a server that starts without the directory disables its people, until it is back', async () => {
    const site = await withDirectory([person('ann')]);
    const browser = await site.enter('ann');
    await (await install({ database: site.storage })).startMethods();
    expect(await browser.session()).toBeNull();
    expect((await site.sync()).counts.returned).toBe(1);
  });
});
