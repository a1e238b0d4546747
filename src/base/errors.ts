import { errorMessages } from './messages/errors.js';
import { fill, type Values } from './messages/fill.js';

type CodeOf<Key> = Key extends `error.${infer Code}` ? Code : never;

/** The stable name of a refusal. Its wording is `error.<code>` in the message catalogue. */
export type ErrorCode = CodeOf<keyof typeof errorMessages>;

export interface ErrorDetails {
  /** The input that was refused, named as in the form. */
  field?: string;
  /** What fills the message's placeholders. */
  values?: Values;
  retryAfterMs?: number;
  cause?: unknown;
}

/** Everything that Postern refuses on purpose. Any other error is a bug. */
export class PosternError extends Error {
  override readonly name = 'PosternError';
  readonly code: ErrorCode;
  readonly field: string | undefined;
  readonly values: Values;
  readonly retryAfterMs: number | undefined;

  constructor(code: ErrorCode, { field, values = {}, retryAfterMs, cause }: ErrorDetails = {}) {
    super(fill(errorMessages[`error.${code}`], values), cause === undefined ? undefined : { cause });
    this.code = code;
    this.field = field;
    this.values = values;
    this.retryAfterMs = retryAfterMs;
  }
}

export function hasCode(error: unknown, ...codes: ErrorCode[]): error is PosternError {
  return error instanceof PosternError && codes.includes(error.code);
}

/** A reason not to start, for the operator: it names the setting or the file, and the fix. */
export function cannotStart(reason: string, cause?: unknown): PosternError {
  return new PosternError('cannot_start', { values: { reason }, cause });
}

/** The innermost message of an error, which is the one that says what went wrong. */
export function rootMessage(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const inner = error instanceof AggregateError ? error.errors[0] : error.cause;
  return inner === undefined ? error.message : rootMessage(inner);
}
