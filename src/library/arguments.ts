import { z } from 'zod';
import { PosternError } from '../base/errors.js';
import { printable } from '../base/text.js';

// JavaScript callers have no compiler, and a typed host passes on what a request held. These check types only:
// whether a value makes sense is for the service to say, with an error code of its own. A call that gave a right
// result or such a code in 0.1.0 must pass: see test/library/loose-arguments.test.ts.

/** A function's arguments, by name and in order. */
export type Signature = Record<string, z.ZodType>;

export const text = z.string('a string');
export const callback = z.custom((value) => typeof value === 'function', 'a function');
/** For a value that the service itself judges, whatever its type. */
export const anything = z.unknown().optional();
export const listOf = (item: z.ZodType): z.ZodType => z.array(item, 'an array');

/** For where any falsy value counts as left out, as in `isAdmin && ['admins']`. */
export function orFalsy(schema: z.ZodType): z.ZodType {
  return z.preprocess((value) => value || undefined, schema.optional());
}

/** For an optional argument, which may be `wanted && { … }` or the index that `map` adds. */
export function orLeftOut(schema: z.ZodType): z.ZodType {
  const isLeftOut = (value: unknown) => value === false || typeof value === 'number';
  return z.preprocess((value) => (isLeftOut(value) ? undefined : value), schema.optional());
}

export function oneOf(choices: readonly string[]): z.ZodType {
  return z.enum(choices, `one of ${choices.map((choice) => `"${choice}"`).join(', ')}`);
}

/** It does not compile without a check for every field of `Shape`. Other fields pass, as when a record is sent back. */
export function fields<Shape>(checks: Record<keyof Shape, z.ZodType>): z.ZodType {
  return z.looseObject(checks as Signature, 'an object');
}

/** The same for an object of methods, which may be a class with static ones. */
export function methods<Shape>(checks: Record<keyof Shape, z.ZodType>): z.ZodType {
  return z.preprocess(
    (value) => (typeof value === 'function' ? Object.create(value) : value),
    fields(checks),
  );
}

/** Never the value itself, which may be a password. */
function describe(value: unknown): string {
  if (value === undefined) return 'missing';
  if (value === null) return 'null';
  if (Array.isArray(value)) return 'an array';
  if (value instanceof Promise) return 'a promise: await it';
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}

function refusal(method: string, name: string, value: unknown, issue: z.core.$ZodIssue): PosternError {
  const isUnknown = issue.code === 'unrecognized_keys';
  const path = [...issue.path, ...(isUnknown ? issue.keys.slice(0, 1) : [])].map(String);
  const given = describe(path.reduce((parent, key) => Reflect.get(Object(parent), key), value));
  const isWrongValue =
    issue.code === 'invalid_format' || (issue.code === 'invalid_value' && given === 'a string');
  const fault = isUnknown
    ? 'is unknown'
    : `must be ${issue.message}${isWrongValue ? '' : `, but is ${given}`}`;
  return new PosternError('input_invalid', {
    field: printable(path[0] ?? name, 100),
    values: { reason: `${method}(): ${printable([name, ...path].join('.'), 200)} ${fault}` },
  });
}

/** Returns a function that throws unless its arguments fit. */
export function checker(method: string, signature: Signature): (...given: unknown[]) => void {
  const expected = Object.entries(signature).map(([name, schema], at) => ({ name, schema, at }));
  return (...given) => {
    for (const { name, schema, at } of expected) {
      const issue = schema.safeParse(given[at]).error?.issues[0];
      if (issue) throw refusal(method, name, given[at], issue);
    }
  };
}

/** What `createPostern` resolved to, or a test's stand-in for part of it. The usual mistake is to pass the promise. */
export const instance = z.custom(
  (value) => ['guard', 'handles'].some((name) => typeof Reflect.get(Object(value), name) === 'function'),
  'the instance that createPostern() resolves to',
);

/** For the first argument of an adapter's function. */
export function checkInstance(method: string, postern: unknown): void {
  checker(method, { postern: instance })(postern);
}
