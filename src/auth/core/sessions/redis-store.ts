import type { Clock } from '../../../base/clock.js';
import type { Config } from '../../../base/config/schema.js';
import type { Database, Queryable } from '../../../storage/database.js';
import { purge } from '../../../storage/purge.js';
import type { Redis } from '../../../storage/redis.js';
import type { PersonRef } from '../people/people.js';
import { locationName, type SessionLocation } from './location.js';
import { accountPrincipal, activeAccounts, activeParticipants, participantPrincipal } from './principals.js';
import { listRedisSessions } from './redis-listing.js';
import {
  announceChange,
  prepareHasEnded,
  register,
  registeredOwners,
  unregister,
  withoutEnded,
} from './redis-register.js';
import { placeOf, pointersTo, prepareIsStillThere, type RedisRows, redisRows } from './redis-rows.js';
import {
  type Ending,
  type FoundSession,
  type SessionReaders,
  type SessionRow,
  type SessionStore,
  sessionOwner,
} from './store.js';

const PURGED_AT_ONCE = 500;

interface Dependencies {
  db: Database;
  clock: Clock;
  config: Config;
  redis: Redis;
  location: SessionLocation;
}

async function rowsAmong(rows: RedisRows, which: Ending): Promise<SessionRow[]> {
  if ('owner' in which) return (await rows.of(which.owner)).filter(({ id }) => id !== which.exceptId);
  const row = await ('id' in which ? rows.find('id', which.id) : rows.find('token', which.tokenHash));
  return row ? [row] : [];
}

/**
 * A session works only while Redis has it and SQL lists it, so the SQL commit decides when it starts and ends. The
 * session is written to Redis before the commit that starts it, and deleted after the one that ends it, only to
 * free the space.
 */
export function createRedisSessionStore({ db, clock, config, redis, location }: Dependencies): SessionStore {
  const rowsFor = async (from: Queryable): Promise<RedisRows> =>
    redisRows(redis, clock, await location.confirm(from));
  const locationColumn = locationName(db).as('location');
  const hasEnded = prepareHasEnded(db);
  const isStillThere = prepareIsStillThere(redis);
  const readPerson = {
    account: db.prepare(activeAccounts(db).select(locationColumn).where('accounts.id', '=', '')),
    participant: db.prepare(activeParticipants(db).select(locationColumn).where('participants.id', '=', '')),
  };

  async function find(
    kind: PersonRef['kind'],
    by: 'id' | 'token',
    key: string,
  ): Promise<FoundSession | undefined> {
    const assumed = location.lastKnown();
    const row = await redisRows(redis, clock, assumed).find(by, key);
    const [person, isEnded] =
      row && sessionOwner(row).kind === kind
        ? await Promise.all([readPerson[kind](sessionOwner(row).id), hasEnded(row.id)])
        : [];
    // The person's row names the location too, which spares the common case a second read.
    if (person?.location !== assumed && (await location.confirm(db)) !== assumed) return find(kind, by, key);
    if (row === undefined || person === undefined || isEnded) return undefined;
    const principal = 'slug' in person ? participantPrincipal(person) : accountPrincipal(config, person, row);
    const pointers = pointersTo(assumed, row);
    return principal && { row, principal, isStillThere: () => isStillThere(pointers) };
  }

  const readers = (by: 'id' | 'token'): SessionReaders => ({
    account: (key) => find('account', by, key),
    participant: (key) => find('participant', by, key),
  });

  return {
    byTokenHash: readers('token'),
    byId: readers('id'),
    async add(tx, row) {
      await (await rowsFor(tx)).put(row);
      await register(tx, row);
    },
    renew: ({ row, principal }, activity) =>
      redisRows(redis, clock, location.lastKnown()).update({ id: row.id, owner: principal }, activity),
    async amend(tx, id, changes) {
      const rows = await rowsFor(tx);
      const row = await rows.find('id', id);
      if (row) await rows.update(placeOf(row), changes);
      await announceChange(tx, id);
    },
    async end(tx, which) {
      const rows = await rowsFor(tx);
      const found = await rowsAmong(rows, which);
      tx.afterCommit(() => void Promise.allSettled(found.map(placeOf).map(rows.remove)));
      return unregister(tx, which);
    },
    has: async (tx, id) => (await withoutEnded(tx, await rowsAmong(await rowsFor(tx), { id }))).length > 0,
    rowsOf: async (tx, owner) => withoutEnded(tx, await (await rowsFor(tx)).of(owner)),
    owners: registeredOwners,
    list: async (from, query) => listRedisSessions(from, await rowsFor(from), clock(), query),
    count: async () => (await rowsFor(db)).countLive(),
    async purge(stopping) {
      await purge(db, { table: 'redis_sessions', key: 'id', time: 'expires_at', until: clock() }, stopping);
      const rows = await rowsFor(db);
      for (let total = 0; ; ) {
        const places = await rows.expired(PURGED_AT_ONCE);
        await Promise.all(places.map(rows.remove));
        total += places.length;
        if (places.length < PURGED_AT_ONCE || stopping?.aborted) return total;
      }
    },
  };
}
