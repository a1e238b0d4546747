import { PosternError } from './errors.js';

// Control characters, and the overrides that make text read in another order than it is stored.
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202A-\u202E\u2066-\u2069]/gu;

export interface TextRule {
  field: string;
  maxLength: number;
  required?: boolean;
  multiline?: boolean;
}

/** Checks text that a person typed, and returns it trimmed and composed. */
export function requireText(typed: string, { field, maxLength, required, multiline }: TextRule): string {
  const text = typed.toWellFormed().normalize('NFC').replace(/\r\n?/g, '\n').trim();
  if (required && text === '') throw new PosternError('field_required', { field });
  if ([...text].length > maxLength) {
    throw new PosternError('field_too_long', { field, values: { max: maxLength } });
  }
  if ((multiline ? text.replace(/[\n\t]/g, '') : text).search(UNPRINTABLE) >= 0) {
    throw new PosternError('field_unprintable', { field });
  }
  return text;
}

/** Makes one short, printable line of text that cannot be refused, such as a header or a search. */
export function printable(text: string, maxLength: number): string {
  return text.slice(0, maxLength).toWellFormed().replace(UNPRINTABLE, ' ').trim();
}

/** Reads a typed number. Nothing means no limit, and anything else is left for `requireCount` to refuse. */
export function parseCount(typed: string): number | null {
  if (typed.trim() === '') return null;
  return /^\d+$/.test(typed.trim()) ? Number(typed) : Number.NaN;
}

export function requireCount(count: number | null, field: string, max: number): number | null {
  if (count === null || (Number.isInteger(count) && count >= 1 && count <= max)) return count;
  throw new PosternError('count_invalid', { field, values: { max } });
}
