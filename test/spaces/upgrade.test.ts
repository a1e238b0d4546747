import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { hashToken } from '../../src/base/secrets.js';
import { migrate, migrations } from '../../src/storage/migrate.js';
import { connect } from '../../src/storage/open.js';
import { emptyDatabase, onBothDatabases } from '../support/databases.js';
import { DASHBOARD, installParty } from './party.js';

const [SESSION, LINK] = ['s', 'l'].map((letter) => `${letter.repeat(42)}A`);
const LATER = Date.UTC(2031, 0);

onBothDatabases('a database from before spaces', (kind) => {
  test('keeps its accounts, sessions and links working, and takes participants', async () => {
    const storage = await emptyDatabase(kind);
    const db = await connect(storage, 'migrating');
    await migrate(db, () => 1, migrations.slice(0, 1));
    for (const statement of [
      sql`insert into accounts (id, email, name, search_text, password_version, created_at)
        values ('a', 'ann@example.com', 'Ann', 'ann', 0, 1)`,
      sql`insert into group_members (account_id, group_name) values ('a', 'admins')`,
      sql`insert into sessions
        (id, token_hash, account_id, method, created_at, last_active_at, idle_ms, expires_at, absolute_expires_at)
        values ('s', ${hashToken(SESSION)}, 'a', 'password', 1, 1, 60000, ${LATER}, ${LATER})`,
      sql`insert into tokens (hash, purpose, account_id, data, expires_at)
        values (${hashToken(LINK)}, 'signIn', 'a', '{}', ${LATER})`,
    ])
      await statement.execute(db.sql);
    await db.close();

    const { visitor, join } = await installParty({ database: storage });
    const [returning, linked] = [visitor(), visitor()];
    returning.cookies.set('postern_session', SESSION);
    await linked.submit(`/link/${LINK}`);
    for (const browser of [returning, linked]) {
      expect((await browser.session()).principal).toMatchObject({ id: 'a', permissions: ['admin'] });
    }
    expect((await (await join()).get(DASHBOARD)).status).toBe(200);
  });
});
