import { PosternError } from '../../base/errors.js';
import { requireText } from '../../base/text.js';
import type { Answers } from '../core/people/participant.js';
import type { SpaceField } from './space.js';

export const FIELD_TYPES: readonly SpaceField['type'][] = ['text', 'longText', 'checkbox'];

const FIELD_NAME = /^[a-z]\w{0,39}$/i;
/** The registration form has these already. */
const RESERVED_NAMES = ['name', 'email', 'csrf_token', 'rd'];
const MAX_FIELDS = 30;

function checkText(text: string, type: SpaceField['type'], field: string, required?: boolean): string {
  const multiline = type === 'longText';
  return requireText(text, { field, required, multiline, maxLength: multiline ? 5000 : 200 });
}

function checkField({ name, label, type, required, default: initial }: SpaceField): SpaceField {
  if (!FIELD_NAME.test(name ?? '') || RESERVED_NAMES.includes(name)) {
    throw new PosternError('field_name_invalid', { field: 'name' });
  }
  if (!FIELD_TYPES.includes(type)) {
    throw new PosternError('choice_invalid', { field: 'type', values: { choices: FIELD_TYPES.join(', ') } });
  }
  if (initial !== undefined && typeof initial !== (type === 'checkbox' ? 'boolean' : 'string')) {
    throw new PosternError('default_invalid', { field: 'default' });
  }
  return {
    name,
    label: requireText(label ?? '', { field: 'label', maxLength: 200, required: true }),
    type,
    required: Boolean(required),
    default: type === 'checkbox' ? initial === true : checkText(String(initial ?? ''), type, 'default'),
  };
}

export function checkFields(fields: SpaceField[]): SpaceField[] {
  if (fields.length > MAX_FIELDS)
    throw new PosternError('too_many', { field: 'label', values: { max: MAX_FIELDS } });
  if (new Set(fields.map(({ name }) => name)).size < fields.length) {
    throw new PosternError('field_name_taken', { field: 'name' });
  }
  return fields.map(checkField);
}

/** The answer to a field, if there is one of its type. The field may have been added or changed since. */
export function answerTo(
  { name, type }: SpaceField,
  answers: Partial<Answers>,
): string | boolean | undefined {
  const answer = Object.hasOwn(answers, name) ? answers[name] : undefined;
  return typeof answer === (type === 'checkbox' ? 'boolean' : 'string') ? answer : undefined;
}

/** One answer for each field, and nothing that the space did not ask for. */
export function checkAnswers(fields: SpaceField[], typed: Partial<Answers>): Answers {
  const checked = fields.map((field) => {
    const { name, type, required } = field;
    const answer = answerTo(field, typed) ?? field.default;
    if (type !== 'checkbox') return [name, checkText(String(answer ?? ''), type, name, required)];
    if (required && answer !== true) throw new PosternError('tick_required', { field: name });
    return [name, answer === true];
  });
  return Object.fromEntries(checked);
}

export function requireGuestName(typed: string): string {
  return requireText(typed, { field: 'name', maxLength: 100, required: true });
}

/** Reads a typed default. What a checkbox cannot take is left for `checkFields` to refuse. */
export function parseDefault(type: SpaceField['type'], typed: string): string | boolean {
  if (type !== 'checkbox') return typed;
  if (/^(?:yes|true|on)$/i.test(typed.trim())) return true;
  return /^(?:no|false|off|)$/i.test(typed.trim()) ? false : typed;
}
