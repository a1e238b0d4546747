import type { Config } from './config/schema.js';
import { bundled, directionOf, LANGUAGE_TAGS } from './languages/list.js';
import { matchLanguage } from './languages/negotiate.js';
import { withHeldTwins } from './messages/overrides.js';
import type { Translation } from './messages/translation.js';
import { createWording, type Wording } from './wording.js';

/** Which languages an installation speaks, and the wording of each. `languages` may change while it runs. */
export function createWordings(config: Config, isLocaleGiven: boolean) {
  const { locale } = config;
  /** The language of `locale`, and so that in which `messages` are written. */
  const own = matchLanguage(locale, LANGUAGE_TAGS) ?? locale;
  const hasOwnWording = isLocaleGiven || Object.keys(config.messages).length > 0;
  const untranslated = createWording(config);
  const loaded = new Map<string, Wording>();

  /** Empty while `locale` or `messages` is set and `languages` is not. Everyone then gets the operator's wording. */
  function offered(): readonly string[] {
    if (config.languages === undefined) return hasOwnWording ? [] : LANGUAGE_TAGS;
    return [...new Set([...config.languages, ...(isLocaleGiven ? [own] : [])])];
  }

  /** For someone who wants none of those. */
  function usual(): string {
    const tags = offered();
    return tags.includes(own) ? own : (tags[0] ?? own);
  }

  function keep(tag: string, translation: Translation): Wording {
    const isLocale = tag === own && isLocaleGiven;
    const overrides = Object.entries(config.translations).find(([key]) => key === tag)?.[1];
    const wording =
      loaded.get(tag) ??
      createWording(config, {
        lang: isLocale ? locale : tag,
        dir: directionOf(tag),
        formats: isLocale ? locale : (bundled(tag)?.formats ?? tag),
        messages: { ...translation, ...withHeldTwins({ ...(tag === own && config.messages), ...overrides }) },
      });
    loaded.set(tag, wording);
    return wording;
  }

  /** The wording of the first of these that is on offer. */
  async function inFirstOf(...wanted: (string | null | undefined)[]): Promise<Wording> {
    const tags = offered();
    if (tags.length === 0) return untranslated;
    const tag = wanted.find((one) => one && tags.includes(one)) ?? usual();
    return loaded.get(tag) ?? keep(tag, (await bundled(tag)?.load())?.messages ?? {});
  }

  /** The translations leave the console out, so it is all in English and not a mixture. */
  const forConsole = (): Wording => (offered().length === 0 ? untranslated : keep('en', {}));

  return { offered, usual, inFirstOf, forConsole };
}

export type Wordings = ReturnType<typeof createWordings>;
