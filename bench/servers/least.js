// The least that a session check on SQLite can do: one hash and one prepared join, on Postern's own database.
// It reads no groups, makes no CSRF token, renews nothing and sends no security header.
import { hash } from 'node:crypto';
import { createServer } from 'node:http';
import Sqlite from 'better-sqlite3';

const db = new Sqlite(process.env.DATABASE, { readonly: true });
db.pragma('cache_size = -32000');
const read =
  db.prepare(`select accounts.id, email, name from sessions join accounts on accounts.id = account_id
  where token_hash = ? and expires_at > ? and disabled_at is null`);

createServer(({ headers }, response) => {
  response.end(JSON.stringify(read.get(hash('sha256', headers.cookie.split('=')[1], 'hex'), Date.now())));
}).listen(Number(process.env.PORT), '127.0.0.1');
