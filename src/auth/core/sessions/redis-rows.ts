import type { Clock } from '../../../base/clock.js';
import { batchPerTurn } from '../../../storage/batches.js';
import type { Redis } from '../../../storage/redis.js';
import type { PersonRef } from '../people/people.js';
import { type SessionRow, sessionOwner } from './store.js';

// A session is a field in its owner's hash. The other keys point there, and it works only while all that an
// ending may look for are in place. So whichever key Redis evicts, no session that works is hidden from one.
//
//   person:KIND:ID          a hash from session id to the row, as JSON
//   id:ID and token:HASH    the session's place, KIND:ID:SESSION
//   by-creation, by-expiry  sorted sets of places, for lists and counts

/** Writes the row only if the stored one is as expected, and gives every key an expiry in the same step. */
const PUT = `
local id, expected, row, place, ttl, created, expires = unpack(ARGV)
if (redis.call('HGET', KEYS[1], id) or '') ~= expected then return 0 end
redis.call('HSET', KEYS[1], id, row)
redis.call('SET', KEYS[2], place)
redis.call('SET', KEYS[3], place)
redis.call('ZADD', KEYS[4], created, place)
redis.call('ZADD', KEYS[5], expires, place)
for _, key in ipairs(KEYS) do
  if redis.call('PTTL', key) < tonumber(ttl) then redis.call('PEXPIRE', key, ttl) end
end
return 1`;

const FIND = `
local location = ARGV[1]
local place = redis.call('GET', KEYS[1])
if not place or not redis.call('ZSCORE', KEYS[2], place) then return false end
local owner, id = string.match(place, '^(.*):(.*)$')
local row = redis.call('HGET', location .. ':person:' .. owner, id)
if not row then return false end
local pointers = redis.call('EXISTS', location .. ':id:' .. id, location .. ':token:' .. cjson.decode(row).token_hash)
return pointers == 2 and row`;

/** Asks of many sessions what FIND asks of one. They come in one argument, since each argument costs the client time. */
const ARE_THERE = `
local answers = ''
for location, owner, id, token in string.gmatch(ARGV[1], '(%S+) (%S+) (%S+) (%S+)') do
  local isThere = redis.call('EXISTS', location .. ':id:' .. id, location .. ':token:' .. token) == 2
    and redis.call('ZSCORE', location .. ':by-creation', owner .. ':' .. id)
    and redis.call('HGET', location .. ':person:' .. owner, id)
  answers = answers .. (isThere and 'y' or 'n')
end
return answers`;

const REMOVE = `
local id, place, tokenPrefix = unpack(ARGV)
local row = redis.call('HGET', KEYS[1], id)
if row then redis.call('DEL', tokenPrefix .. cjson.decode(row).token_hash) end
redis.call('DEL', KEYS[2])
redis.call('ZREM', KEYS[3], place)
redis.call('ZREM', KEYS[4], place)
redis.call('HDEL', KEYS[1], id)`;

interface Place {
  id: string;
  owner: PersonRef;
}

export const placeOf = (row: SessionRow): Place => ({ id: row.id, owner: sessionOwner(row) });

const formatPlace = ({ id, owner }: Place): string => `${owner.kind}:${owner.id}:${id}`;

function parsePlace(text: string): Place {
  const [first, last] = [text.indexOf(':'), text.lastIndexOf(':')];
  const kind = text.slice(0, first) as PersonRef['kind'];
  return { id: text.slice(last + 1), owner: { kind, id: text.slice(first + 1, last) } };
}

/** A session as ARE_THERE takes it. */
export function pointersTo(location: string, row: SessionRow): string {
  const { kind, id } = sessionOwner(row);
  return `${location} ${kind}:${id} ${row.id} ${row.token_hash}`;
}

/** Redis can lose sessions by eviction, a flush or a crash, and no trigger sees that. One call checks a whole batch. */
export function prepareIsStillThere(redis: Redis): (pointers: string) => Promise<boolean> {
  return batchPerTurn(async (batch: string[]) => {
    const answers = await redis.read((client) => client.eval(ARE_THERE, 0, batch.join(' ')));
    return [...String(answers)].map((answer) => answer === 'y');
  });
}

/** The sessions under one prefix. Expiries are given as durations, so Redis's own clock decides nothing. */
export function redisRows(redis: Redis, clock: Clock, location: string) {
  const hashOf = ({ kind, id }: PersonRef): string => `${location}:person:${kind}:${id}`;
  const [byCreation, byExpiry] = [`${location}:by-creation`, `${location}:by-expiry`];
  const textAt = ({ id, owner }: Place) => redis.read((client) => client.hget(hashOf(owner), id));

  async function put(row: SessionRow, expected = ''): Promise<boolean> {
    const place = placeOf(row);
    const pointers = [`${location}:id:${row.id}`, `${location}:token:${row.token_hash}`];
    const keys = [hashOf(place.owner), ...pointers, byCreation, byExpiry];
    const times = [Math.max(1, row.expires_at - clock()), row.created_at, row.expires_at];
    const values = [row.id, expected, JSON.stringify(row), formatPlace(place), ...times];
    return (await redis.run(PUT, keys, values)) === 1;
  }

  return {
    put,
    async find(by: 'id' | 'token', key: string): Promise<SessionRow | undefined> {
      const text = await redis.read((client) =>
        client.eval(FIND, 2, `${location}:${by}:${key}`, byCreation, location),
      );
      return typeof text === 'string' ? JSON.parse(text) : undefined;
    },
    async read(place: Place): Promise<SessionRow | undefined> {
      const text = await textAt(place);
      return text === null ? undefined : JSON.parse(text);
    },
    async update(place: Place, changes: Partial<SessionRow>): Promise<void> {
      for (;;) {
        const text = await textAt(place);
        if (text === null || (await put({ ...JSON.parse(text), ...changes }, text))) return;
      }
    },
    async remove(place: Place): Promise<void> {
      const keys = [hashOf(place.owner), `${location}:id:${place.id}`, byCreation, byExpiry];
      await redis.run(REMOVE, keys, [place.id, formatPlace(place), `${location}:token:`]);
    },
    of: async (owner: PersonRef): Promise<SessionRow[]> =>
      (await redis.read((client) => client.hvals(hashOf(owner)))).map((text) => JSON.parse(text)),
    newest: async (offset: number, count: number): Promise<Place[]> =>
      (await redis.read((client) => client.zrevrange(byCreation, offset, offset + count - 1))).map(
        parsePlace,
      ),
    expired: async (count: number): Promise<Place[]> =>
      (await redis.read((client) => client.zrangebyscore(byExpiry, 0, clock(), 'LIMIT', 0, count))).map(
        parsePlace,
      ),
    countLive: (): Promise<number> => redis.read((client) => client.zcount(byExpiry, `(${clock()}`, '+inf')),
  };
}

export type RedisRows = ReturnType<typeof redisRows>;
