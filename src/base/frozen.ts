/** For plain data that several requests share, so that none can change what another sees. */
export function freezeDeeply(value: unknown): void {
  if (typeof value !== 'object' || value === null) return;
  for (const part of Object.values(Object.freeze(value))) freezeDeeply(part);
}

/** For plain data. `structuredClone` would take longer than the whole of a session check. */
export function copyDeeply<Value>(value: Value): Value {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(copyDeeply) as Value;
  const copy = { ...value };
  for (const key in copy) copy[key] = copyDeeply(copy[key]);
  return copy;
}

/**
 * Remembers the result for each frozen object while that lives, and freezes it in turn. Any other object could change,
 * or is used once. `context` has to be the same for every call with one object.
 */
export function oncePerFrozen<Input extends object, Result extends object, Context = void>(
  compute: (input: Input, context: Context) => Result,
): (input: Input, context: Context) => Result {
  const results = new WeakMap<Input, Result>();
  return (input, context) => {
    let result = results.get(input);
    if (result === undefined) {
      result = compute(input, context);
      if (Object.isFrozen(input)) results.set(input, Object.freeze(result));
    }
    return result;
  };
}
