// Writes rows directly, since signing in a million times would take a day.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { hash as argon2 } from '@node-rs/argon2';
import { API_KEY_PREFIX } from '../../dist/auth/api-keys/api-key.js';
import { identityColumns } from '../../dist/auth/core/people/account-queries.js';
import { appCookieValue } from '../../dist/auth/core/sessions/app-cookie.js';
import { DAY_MS, HOUR_MS } from '../../dist/base/clock.js';
import { parseConfig } from '../../dist/base/config/parse.js';
import { hashToken } from '../../dist/base/secrets.js';
import { openStores } from '../../dist/instance/stores.js';
import { wire } from '../../dist/instance/wiring.js';
import { appCookies } from '../../dist/web/gateway/app-host.js';
import {
  addressOf,
  batchesOf,
  idOf,
  PASSWORD,
  personAt,
  range,
  SPREAD,
  spreadOver,
  tokenOf,
  USER_AGENT,
} from './people.js';
import { plan } from './plan.js';
import { SESSION_COOKIE, URL } from './postern.js';
import { CORES, newFolder, run } from './processes.js';

export const ACTOR = { kind: 'command' };
const GROUPS = ['staff', 'sales', 'support', 'design'];
const log = { debug() {}, info() {}, warn() {}, error: console.error };

const open = (settings) => wire(parseConfig({ url: URL, ...settings }), { log });

export async function withInstance(settings, work) {
  const instance = await open(settings);
  return work(instance).finally(() => instance.close());
}

/** The cookie that an app's host has for the session with this index. */
export function appCookieAt({ config, keys }, app, index) {
  const value = appCookieValue(keys, app, { kind: 'account', id: idOf(`session ${index}`) });
  return appCookies(config, app, null).setSession(value).split(';')[0];
}

function sessionAt(index, owner, at) {
  return {
    id: idOf(`session ${index}`),
    token_hash: hashToken(tokenOf(`session ${index}`)),
    account_id: owner.id,
    participant_id: null,
    method: 'password',
    is_two_step: 0,
    second_factor: null,
    client_address: addressOf(index),
    user_agent: USER_AGENT,
    created_at: at - index,
    last_active_at: at,
    idle_ms: 7 * DAY_MS,
    expires_at: at + 7 * DAY_MS,
    absolute_expires_at: at + 90 * DAY_MS,
  };
}

function signInAt(index, at) {
  const { id, email } = personAt(index);
  return {
    at: at - (index % 300) * HOUR_MS - index,
    event: 'sign_in.succeeded',
    actor_kind: 'account',
    actor_id: id,
    actor_label: email,
    subject_id: id,
    subject_label: email,
    client_address: addressOf(index),
    user_agent: USER_AGENT,
    detail: '{"method":"password"}',
    times: 1,
  };
}

/**
 * Each account is in a group with two permissions and has one sign-in in the audit log. The first is an
 * administrator. All of it happened `ageMs` ago, so the first use of each session renews it.
 */
export async function seedPostern({ accounts, sessions = accounts, ageMs = HOUR_MS, ...backEnds }) {
  const settings = { dataDir: newFolder(), secret: tokenOf('secret'), ...backEnds };
  const instance = await open(settings);
  const { db, services, config } = instance;
  await instance.claimStores();
  const stores = await openStores(instance);
  const { memoryKib, iterations, parallelism } = config.passwords.argon2;
  const passwordHash = await argon2(PASSWORD, { memoryCost: memoryKib, timeCost: iterations, parallelism });
  const at = Date.now() - ageMs;
  // Sessions that are evenly spread belong to as many different people, however many each person has.
  const ownerOf = (index) => personAt(Math.floor((index * accounts) / sessions));

  await db.transaction(async (tx) => {
    const insert = async (table, count, rowAt) => {
      for (const batch of batchesOf(count))
        await tx.sql.insertInto(table).values(batch.flatMap(rowAt)).execute();
    };
    await insert('groups', GROUPS.length, (index) => ({ name: GROUPS[index], description: '' }));
    await insert('group_permissions', GROUPS.length, (index) =>
      ['wiki:read', 'wiki:write'].map((permission) => ({ group_name: GROUPS[index], permission })),
    );
    await insert('accounts', accounts, (index) => {
      const person = personAt(index);
      const password = { password_hash: passwordHash, password_version: 0 };
      return {
        id: person.id,
        ...identityColumns({ ...person, emailVerified: true }),
        ...password,
        created_at: at,
      };
    });
    await insert('group_members', accounts, (index) => ({
      account_id: personAt(index).id,
      group_name: index === 0 ? 'admins' : GROUPS[index % GROUPS.length],
    }));
    await insert('audit', accounts, (index) => signInAt(index, at));
    await insert('api_keys', SPREAD, (index) => ({
      id: idOf(`key ${index}`),
      hash: hashToken(API_KEY_PREFIX + tokenOf(`key ${index}`)),
      hint: API_KEY_PREFIX,
      name: `key ${index}`,
      name_key: `key ${index}`,
      permissions: '["wiki:read"]',
      created_by: 'bench',
      created_at: at,
    }));
    if (!settings.redisUrl)
      return insert('sessions', sessions, (index) => sessionAt(index, ownerOf(index), at));
    for (const batch of batchesOf(sessions)) {
      await Promise.all(batch.map((index) => stores.sessions.add(tx, sessionAt(index, ownerOf(index), at))));
    }
  });
  const app = await services.apps.add({ name: 'wiki', url: 'https://wiki.example.com' }, ACTOR);
  stores.close();
  await instance.close();

  const sessionCheckAt = (index) => ({
    path: '/api/session',
    headers: { cookie: `${SESSION_COOKIE}=${tokenOf(`session ${index}`)}` },
    about: ownerOf(index).email,
  });
  return {
    settings,
    passwordHash,
    adminCookie: `${SESSION_COOKIE}=${tokenOf('session 0')}`,
    sessionCheckAt,
    sessionChecks: spreadOver(sessions).map(sessionCheckAt),
    proxyChecks: spreadOver(sessions).map((index) => ({
      path: `/verify/caddy?origin=${app.url}`,
      headers: {
        cookie: appCookieAt(instance, app, index),
        'x-forwarded-method': 'GET',
        'x-forwarded-proto': 'https',
        'x-forwarded-host': 'wiki.example.com',
        'x-forwarded-uri': `/pages/${index}`,
      },
      about: ownerOf(index).email,
    })),
    keyChecks: range(SPREAD).map((index) => ({
      path: '/api/session',
      headers: { 'x-api-key': API_KEY_PREFIX + tokenOf(`key ${index}`) },
      about: `"key ${index}"`,
    })),
  };
}

const originals = new Map();

/** Each size is seeded once, on SQLite. Every server gets a copy, so that no measure sees what another has written. */
export async function seededCopy({ accounts = plan.accounts } = {}) {
  if (!originals.has(accounts)) originals.set(accounts, await seedPostern({ accounts }));
  const original = originals.get(accounts);
  const dataDir = newFolder();
  cpSync(original.settings.dataDir, dataDir, { recursive: true });
  // Otherwise the first commit of a round would wait for the whole copy to reach the disk.
  await run(CORES.both, ['sync', join(dataDir, 'postern.db')]);
  return { ...original, settings: { ...original.settings, dataDir } };
}
