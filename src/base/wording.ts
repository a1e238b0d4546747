import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from './clock.js';
import type { Config } from './config/schema.js';
import { isolateEach, pluralForm } from './languages/phrasing.js';
import { catalogue, type MessageKey } from './messages/catalogue.js';
import { fill, type Values } from './messages/fill.js';
import { withHeldTwins } from './messages/overrides.js';
import type { Translation } from './messages/translation.js';

const UNITS = [
  ['day', DAY_MS],
  ['hour', HOUR_MS],
  ['minute', MINUTE_MS],
  ['second', SECOND_MS],
] as const;

/** The catalogue with the operator's overrides, and times and numbers in one language. */
export interface Wording {
  /** The language's tag, for the `lang` attribute. */
  lang: string;
  /** Unset where `locale` and `messages` alone say how pages read. */
  dir: 'ltr' | 'rtl' | undefined;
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

interface Language extends Pick<Wording, 'lang' | 'dir'> {
  /** The locale of dates, numbers and plurals. */
  formats: string;
  messages: Translation;
}

export function createWording(
  config: Pick<Config, 'messages' | 'brand' | 'locale' | 'timeZone'>,
  language: Language = {
    lang: config.locale,
    dir: undefined,
    formats: config.locale,
    messages: withHeldTwins(config.messages),
  },
): Wording {
  const { timeZone } = config;
  const { lang, dir, formats: locale, messages } = language;
  const plurals = atFirstUse(() => new Intl.PluralRules(locale));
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
    lang,
    dir,
    t(key, given) {
      const values = { site: config.brand.name, ...given };
      const message = messages[key] ?? catalogue[key];
      const template = typeof message === 'string' ? message : pluralForm(message, values, plurals());
      return fill(template, dir === 'rtl' ? isolateEach(values) : values);
    },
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
