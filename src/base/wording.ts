import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from './clock.js';
import type { Config } from './config/schema.js';
import { catalogue, type MessageKey } from './messages/catalogue.js';
import { fill, type Values } from './messages/fill.js';

const UNITS = [
  ['day', DAY_MS],
  ['hour', HOUR_MS],
  ['minute', MINUTE_MS],
  ['second', SECOND_MS],
] as const;

/** The catalogue with the operator's overrides, and times and numbers in the operator's language. */
export interface Wording {
  t(key: MessageKey, values?: Values): string;
  /** A lifetime, in the largest unit that states it exactly: "1 hour", "90 minutes". */
  duration(ms: number): string;
  /** A wait, rounded up so that it is over when it says. */
  wait(ms: number): string;
  /** "5 minutes ago" or "in 3 days", given the distance from now. */
  relative(deltaMs: number): string;
  dateTime(at: number): string;
  day(at: number): string;
  number(value: number): string;
}

/** The first date format maps 7 MiB of locale data, which a server that only checks sessions never needs. */
function atFirstUse<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}

export function createWording(config: Pick<Config, 'messages' | 'brand' | 'locale' | 'timeZone'>): Wording {
  const { locale, timeZone } = config;
  const messages: Record<MessageKey, string> = { ...catalogue, ...config.messages };
  const days = atFirstUse(
    () => new Intl.DateTimeFormat(locale, { timeZone, day: 'numeric', month: 'short' }),
  );
  const moments = atFirstUse(
    () =>
      new Intl.DateTimeFormat(locale, {
        timeZone,
        day: 'numeric',
        month: 'short',
        year: 'numeric',
        hour: '2-digit',
        minute: '2-digit',
        timeZoneName: 'short',
      }),
  );
  const distances = atFirstUse(() => new Intl.RelativeTimeFormat(locale, { numeric: 'auto' }));
  const amount = (value: number, unit: string): string =>
    value.toLocaleString(locale, { style: 'unit', unit, unitDisplay: 'long' });

  return {
    t: (key, values) => fill(messages[key], { site: config.brand.name, ...values }),
    duration(ms) {
      const [unit, size] = UNITS.find(([, size]) => ms % size === 0) ?? UNITS[3];
      return amount(ms / size, unit);
    },
    wait: (ms) =>
      ms > 2 * HOUR_MS
        ? amount(Math.ceil(ms / HOUR_MS), 'hour')
        : amount(Math.ceil(ms / MINUTE_MS), 'minute'),
    relative(deltaMs) {
      const [unit, size] = UNITS.find(([, size]) => Math.abs(deltaMs) >= size) ?? UNITS[3];
      return distances().format(unit === 'second' ? 0 : Math.round(deltaMs / size), unit);
    },
    dateTime: (at) => moments().format(at),
    day: (at) => days().format(at),
    number: (value) => value.toLocaleString(locale),
  };
}
