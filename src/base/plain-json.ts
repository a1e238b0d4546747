export type JsonValue = string | number | boolean | null | JsonValue[] | { [key: string]: JsonValue };

export const MAX_DEPTH = 5;

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  return [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

/** Whether the value is read back as it was given. JSON would round a long number, and drop much else. */
export function isSound(value: unknown, depth = 0): value is JsonValue {
  if (value === null || typeof value === 'boolean') return true;
  if (typeof value === 'string') return value.isWellFormed();
  if (typeof value === 'number') return Math.abs(value) <= Number.MAX_SAFE_INTEGER;
  if (depth >= MAX_DEPTH) return false;
  if (Array.isArray(value)) return [...value].every((item) => isSound(item, depth + 1));
  return (
    isPlainObject(value) &&
    Object.entries(value).every(
      ([key, item]) =>
        !['__proto__', 'constructor'].includes(key) && key.isWellFormed() && isSound(item, depth + 1),
    )
  );
}
