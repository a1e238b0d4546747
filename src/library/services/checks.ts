import { distance } from 'fastest-levenshtein';
import { z } from 'zod';
import { PosternError } from '../../base/errors.js';
import { printable } from '../../base/text.js';
import { checker } from '../arguments.js';

export const misuse = (method: string, field: string, fault: string): PosternError =>
  new PosternError('input_invalid', { field, values: { reason: `${method}(): ${fault}` } });

/** A number that is compared with the time. Against text or NaN every comparison is false, and nothing expires. */
export const milliseconds = z.custom(
  (value) => typeof value === 'number' && !Number.isNaN(value),
  'a number of milliseconds',
);

/** Database drivers give a big integer as text, or as a bigint. */
export const storedNumber = z.custom(
  (value) => ['number', 'bigint', 'string'].includes(typeof value) && /^\d+(?:\.\d+)?$/.test(String(value)),
  'a number of zero or more',
);

export function checkedClock(method: string, clock: () => number = Date.now): () => number {
  const check = checker(method, { 'clock()': milliseconds });
  return () => {
    const now = clock();
    check(now);
    return now;
  };
}

function resembles(given: string, known: string): boolean {
  const [a, b] = [given.toLowerCase(), known.toLowerCase()];
  return (
    a === b || (Math.min(a.length, b.length) >= 5 && (a.includes(b) || b.includes(a) || distance(a, b) <= 2))
  );
}

/**
 * Checks a function's one object. A field that it does not know may be the caller's own, and passes. If it
 * seems meant for one that is absent, the process gets a warning, once for each.
 */
export function objectChecker<Shape>(method: string, name: string, checks: Record<keyof Shape, z.ZodType>) {
  const check = checker(method, { [name]: z.looseObject(checks as z.ZodRawShape, 'an object') });
  const warnedOf = new Set<string>();
  return (given: Shape): void => {
    const keys = typeof given === 'object' ? Object.keys(given ?? {}) : [];
    for (const key of keys.filter((one) => !(one in checks))) {
      const meant = Object.keys(checks).find((known) => !keys.includes(known) && resembles(key, known));
      if (meant === undefined || warnedOf.has(meant)) continue;
      warnedOf.add(meant);
      const warning = `${method}(): ${name}.${printable(key, 100)} is ignored. Did you mean ${meant}?`;
      process.emitWarning(warning, 'PosternWarning');
    }
    check(given);
  };
}
