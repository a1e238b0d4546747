import { PosternError } from '../../../base/errors.js';
import { isPlainObject, isSound, MAX_DEPTH } from '../../../base/plain-json.js';
import { printable } from '../../../base/text.js';
import type { AccountData } from './account.js';

/** It is read with every account, in lists too. */
const MAX_BYTES = 4096;

export function requireData(given: unknown): AccountData {
  const data = given ?? {};
  if (!isPlainObject(data) || !isSound(data))
    throw new PosternError('data_invalid', { field: 'data', values: { depth: MAX_DEPTH } });
  if (Buffer.byteLength(JSON.stringify(data)) > MAX_BYTES)
    throw new PosternError('data_too_large', { field: 'data', values: { max: MAX_BYTES } });
  return data;
}

/** Reads data that was typed. */
export function parseData(json: string): AccountData {
  try {
    return requireData(JSON.parse(json));
  } catch (error) {
    throw error instanceof SyntaxError ? new PosternError('data_not_json', { field: 'data' }) : error;
  }
}

export function toDataColumn(data: AccountData = {}): string | null {
  return Object.keys(data).length === 0 ? null : JSON.stringify(data);
}

export function fromDataColumn(column: string | null): AccountData {
  return column === null ? {} : JSON.parse(column);
}

/** For the audit log, which outlives an account, and so gets no value. Empty if nothing differs. */
export function changedKeys(before: AccountData, after: AccountData): string {
  const keys = [...new Set([...Object.keys(before), ...Object.keys(after)])];
  const changed = keys.filter((key) => JSON.stringify(before[key]) !== JSON.stringify(after[key]));
  return printable(changed.map((key) => JSON.stringify(key)).join(', '), 200);
}
