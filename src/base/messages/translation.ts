import type { MessageKey } from './catalogue.js';

/** The forms of a message that has a number in it, by the names that `Intl.PluralRules` gives them. */
export type PluralForms = Partial<Record<Intl.LDMLPluralRule, string>> & { other: string };

/** One language's file. A key that it lacks is shown in English. */
export type Translation = Partial<Record<MessageKey, string | PluralForms>>;
