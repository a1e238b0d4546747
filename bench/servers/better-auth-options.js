import Sqlite from 'better-sqlite3';

export const SECRET = 'a-secret-for-this-benchmark-alone-0123456789';

async function open(database) {
  if (database.startsWith('postgres:')) {
    const { default: pg } = await import('pg');
    return new pg.Pool({ connectionString: database });
  }
  const sqlite = new Sqlite(database);
  sqlite.pragma('journal_mode = WAL');
  return sqlite;
}

/** Better Auth's defaults, sliding expiry among them, but with no rate limiter. */
export async function optionsFor(database) {
  return {
    baseURL: 'https://auth.example.com',
    secret: SECRET,
    database: await open(database),
    emailAndPassword: { enabled: true },
    rateLimit: { enabled: false },
    telemetry: { enabled: false },
  };
}
