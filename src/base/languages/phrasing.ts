import { placeholdersOf, type Values } from '../messages/fill.js';
import type { PluralForms } from '../messages/translation.js';

/** The form that suits the message's number. */
export function pluralForm(forms: PluralForms, values: Values, rules: Intl.PluralRules): string {
  const count = placeholdersOf(forms.other)
    .map((name) => values[name])
    .find((value) => typeof value === 'number');
  return (count !== undefined && forms[rules.select(count)]) || forms.other;
}

/** Embeddings, overrides and isolates. Inside a value, one of them could end the isolate around it. */
const DIRECTION_CONTROLS = /[\u202a-\u202e\u2066-\u2069]/g;

/** In right-to-left text, an email address or a name keeps its own order, and does not disturb the words beside it. */
export function isolate(text: string): string {
  return `\u2068${withoutIsolates(text)}\u2069`;
}

/** For wording that becomes a field's value: typed text may hold no isolate. */
export function withoutIsolates(text: string): string {
  return text.replace(DIRECTION_CONTROLS, '');
}

export function isolateEach(values: Values): Values {
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name, typeof value === 'string' ? isolate(value) : value]),
  );
}

/** For a mail's subject, which may hold no isolate. Right-to-left marks keep the line's direction around each value. */
export function marksForIsolates(text: string): string {
  return `\u200f${text.replaceAll('\u2068', '').replaceAll('\u2069', '\u200f')}`;
}
