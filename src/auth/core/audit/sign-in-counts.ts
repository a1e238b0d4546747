import { sql } from 'kysely';
import { type Clock, HOUR_MS, MINUTE_MS } from '../../../base/clock.js';
import type { KeysUnder } from '../../../base/messages/catalogue.js';
import type { Queryable } from '../../../storage/database.js';
import { mayScan } from '../../../storage/scans.js';

const EVENTS: KeysUnder<'event.'>[] = ['sign_in.succeeded', 'sign_in.failed', 'sign_in.throttled'];
/** This long after an hour ends, no transaction is still adding sign-ins to it. */
const SETTLED_AFTER_MS = 5 * MINUTE_MS;

export interface HourlySignIns {
  at: number;
  succeeded: boolean;
  total: number;
}

const startOfHour = (time: number): number => time - (time % HOUR_MS);

async function countSince(db: Queryable, since: number, isLong: boolean): Promise<HourlySignIns[]> {
  const hour = sql<number>`at / ${sql.lit(HOUR_MS)}`;
  const rows = await db.sql
    .selectFrom('audit')
    .select((eb) => ['event', hour.as('hour'), eb.fn.sum<number>('times').as('total')])
    .where('event', 'in', EVENTS)
    .where('at', '>=', since)
    .groupBy(['event', hour])
    .$call((query) => (isLong ? mayScan(query) : query))
    .execute();
  return rows.map(({ event, hour, total }) => ({
    at: hour * HOUR_MS,
    succeeded: event === 'sign_in.succeeded',
    total,
  }));
}

/** Sign-ins by the hour. An hour that is over cannot change, so it is counted only once. */
export function createSignInCounts(db: Queryable, clock: Clock): (since: number) => Promise<HourlySignIns[]> {
  let settled = { from: Number.POSITIVE_INFINITY, until: 0, hours: [] as HourlySignIns[] };

  return async (since) => {
    const [from, until] = [startOfHour(since), startOfHour(clock() - SETTLED_AFTER_MS)];
    const known = settled.from <= from ? settled : { until: from, hours: [] };
    const added = await countSince(db, known.until, known.until < until);
    const hours = [...known.hours, ...added].filter(({ at }) => at >= from);
    settled = { from, until, hours: hours.filter(({ at }) => at < until) };
    return hours;
  };
}
