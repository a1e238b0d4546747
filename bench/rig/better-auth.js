import { join } from 'node:path';
import { SOMEONE } from './load.js';
import { plan } from './plan.js';
import { newFolder, serveScript } from './processes.js';
import { seedBetterAuth } from './seed-better-auth.js';

const DATABASE = join(newFolder(), 'better-auth.db');
let seeding;

/** Better Auth on SQLite, as a load. Its checks write nothing, so one database serves every measure. */
export async function startBetterAuth() {
  seeding ??= seedBetterAuth(DATABASE, plan.accounts);
  const requests = await seeding;
  return { server: await serveScript('better-auth.js', { DATABASE }), requests, wanted: SOMEONE };
}
