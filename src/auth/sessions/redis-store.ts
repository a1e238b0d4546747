import type { Clock } from '../../base/clock.js';
import type { Config } from '../../base/config/schema.js';
import type { Database, Queryable } from '../../storage/database.js';
import type { Redis } from '../../storage/redis.js';
import type { PersonRef } from '../people.js';
import { homeName, type SessionHome } from './home.js';
import { accountPrincipal, activeAccounts, activeParticipants, participantPrincipal } from './principals.js';
import { listRedisSessions } from './redis-listing.js';
import { type Place, placeOf, type RedisRows, redisRows } from './redis-rows.js';
import type { Ending, FoundSession, SessionReaders, SessionStore } from './store.js';

const PURGED_AT_ONCE = 500;

interface Dependencies {
  db: Database;
  clock: Clock;
  config: Config;
  redis: Redis;
  home: SessionHome;
}

async function placesOf(rows: RedisRows, which: Ending): Promise<Place[]> {
  if ('owner' in which)
    return (await rows.of(which.owner)).map(placeOf).filter(({ id }) => id !== which.exceptId);
  const place = await ('id' in which ? rows.locate('id', which.id) : rows.locate('token', which.tokenHash));
  return place ? [place] : [];
}

/**
 * Redis is written before the transaction commits. So an ending that Redis did not take undoes the whole
 * change, and a failed commit errs on the safe side: a session has ended, or one exists whose token nobody has.
 */
export function createRedisSessionStore({ db, clock, config, redis, home }: Dependencies): SessionStore {
  const rowsFor = async (from: Queryable): Promise<RedisRows> =>
    redisRows(redis, clock, await home.confirm(from));
  const homeColumn = homeName(db).as('home');
  const readPerson = {
    account: db.prepare(activeAccounts(db).select(homeColumn).where('accounts.id', '=', '')),
    participant: db.prepare(activeParticipants(db).select(homeColumn).where('participants.id', '=', '')),
  };

  async function find(
    kind: PersonRef['kind'],
    by: 'id' | 'token',
    key: string,
  ): Promise<FoundSession | undefined> {
    const assumed = home.lastKnown();
    const rows = redisRows(redis, clock, assumed);
    const place = await rows.locate(by, key);
    const [row, person] =
      place?.owner.kind === kind
        ? await Promise.all([rows.read(place), readPerson[kind](place.owner.id)])
        : [];
    // The person's row names the home too, which spares the common case a second read.
    if (person?.home !== assumed && (await home.confirm(db)) !== assumed) return find(kind, by, key);
    if (row === undefined || person === undefined) return undefined;
    const principal = 'slug' in person ? participantPrincipal(person) : accountPrincipal(config, person, row);
    return principal && { row, principal };
  }

  const readers = (by: 'id' | 'token'): SessionReaders => ({
    account: (key) => find('account', by, key),
    participant: (key) => find('participant', by, key),
  });

  return {
    byTokenHash: readers('token'),
    byId: readers('id'),
    add: async (tx, row) => void (await (await rowsFor(tx)).put(row)),
    renew: (row, activity) => redisRows(redis, clock, home.lastKnown()).update(placeOf(row), activity),
    async amend(tx, id, changes) {
      const rows = await rowsFor(tx);
      const place = await rows.locate('id', id);
      if (place) await rows.update(place, changes);
    },
    async end(tx, which) {
      const rows = await rowsFor(tx);
      const places = await placesOf(rows, which);
      const wasThere = await Promise.all(places.map(rows.remove));
      return places.filter((_, index) => wasThere[index]);
    },
    async has(tx, id) {
      const rows = await rowsFor(tx);
      const place = await rows.locate('id', id);
      return place !== undefined && (await rows.read(place)) !== undefined;
    },
    rowsOf: async (tx, owner) => (await rowsFor(tx)).of(owner),
    list: async (from, query) => listRedisSessions(from, await rowsFor(from), clock(), query),
    count: async () => (await rowsFor(db)).countLive(),
    async purge(stopping) {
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
