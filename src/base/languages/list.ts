import type { Translation } from '../messages/translation.js';

interface Language {
  /** What its speakers call it. */
  name: string;
  /** For dates and numbers, where that is not the language's own tag. */
  formats?: string;
  load(): Promise<{ messages: Translation }>;
}

/** The languages that Postern comes with. A file is read when the first page or mail needs it. */
export const LANGUAGES = {
  en: { name: 'English', formats: 'en-GB', load: async () => ({ messages: {} }) },
  de: { name: 'Deutsch', load: () => import('../messages/languages/de.js') },
  es: { name: 'Español', load: () => import('../messages/languages/es.js') },
  fr: { name: 'Français', load: () => import('../messages/languages/fr.js') },
  'pt-BR': { name: 'Português (Brasil)', load: () => import('../messages/languages/pt-BR.js') },
  'zh-Hans': { name: '简体中文', load: () => import('../messages/languages/zh-Hans.js') },
  // Codes and IP addresses have Latin digits, so dates and counts have them too.
  ar: { name: 'العربية', formats: 'ar-u-nu-latn', load: () => import('../messages/languages/ar.js') },
} satisfies Record<string, Language>;

export type LanguageTag = keyof typeof LANGUAGES;

export const LANGUAGE_TAGS = Object.keys(LANGUAGES) as LanguageTag[];

export function bundled(tag: string): Language | undefined {
  return Object.hasOwn(LANGUAGES, tag) ? LANGUAGES[tag as LanguageTag] : undefined;
}

/** The name under which a picker lists it. Only the operator's `locale` can be a language that is not bundled. */
export function nameOfLanguage(tag: string): string {
  return bundled(tag)?.name ?? new Intl.DisplayNames(tag, { type: 'language' }).of(tag) ?? tag;
}

/** Node.js 20 and its successors disagree on how `Intl.Locale` tells this. */
export function directionOf(tag: string): 'ltr' | 'rtl' {
  return /^(?:ar|ckb|dv|fa|he|ps|sd|ug|ur|yi)(?:-|$)/i.test(tag) ? 'rtl' : 'ltr';
}
