import { createHmac } from 'node:crypto';
import { getMigrations } from 'better-auth/db/migration';
import { Kysely, PostgresDialect, SqliteDialect } from 'kysely';
import { optionsFor, SECRET } from '../servers/better-auth-options.js';
import { addressOf, batchesOf, idOf, personAt, spreadOver, tokenOf, USER_AGENT } from './people.js';

const tokenAt = (index) => tokenOf(`session ${index}`).slice(0, 32);

/** The same people as Postern gets, with one session each, in the tables of Better Auth's own migration. */
export async function seedBetterAuth(database, count) {
  const options = await optionsFor(database);
  await (await getMigrations(options)).runMigrations();
  const dialect = database.startsWith('postgres:')
    ? new PostgresDialect({ pool: options.database })
    : new SqliteDialect({ database: options.database });
  const db = new Kysely({ dialect });
  const createdAt = new Date().toISOString();
  const expiresAt = new Date(Date.now() + 7 * 24 * 3600 * 1000).toISOString();
  const times = { createdAt, updatedAt: createdAt };

  await db.transaction().execute(async (tx) => {
    for (const batch of batchesOf(count)) {
      const users = batch
        .map(personAt)
        .map(({ id, name, email }) => ({ id, name, email, emailVerified: 1, ...times }));
      const sessions = batch.map((index) => ({
        id: idOf(`session ${index}`),
        token: tokenAt(index),
        userId: personAt(index).id,
        ipAddress: addressOf(index),
        userAgent: USER_AGENT,
        expiresAt,
        ...times,
      }));
      await tx.insertInto('user').values(users).execute();
      await tx.insertInto('session').values(sessions).execute();
    }
  });
  await db.destroy();

  return spreadOver(count).map((index) => {
    const signed = `${tokenAt(index)}.${createHmac('sha256', SECRET).update(tokenAt(index)).digest('base64')}`;
    return {
      path: '/api/auth/get-session',
      headers: { cookie: `__Secure-better-auth.session_token=${encodeURIComponent(signed)}` },
      about: personAt(index).email,
    };
  });
}
