/** Browsers send a handful. The rest of a longer list is not read. */
const MAX_RANGES = 30;
const MAX_LENGTH = 1000;
const TAG = /^[a-z]{2,3}(?:[-_][a-z\d]{1,8})*$/;
const WEIGHTED = /^([^\s;]+)(?:\s*;\s*q\s*=\s*(0(?:\.\d*)?|1(?:\.0*)?))?$/i;

/**
 * What two tags share if their readers can read the same text. Regions do not count, so `pt-PT` gets `pt-BR`.
 * The two scripts of Chinese do, so `zh-TW` does not get `zh-Hans`.
 */
function writtenForm(tag: string): string | undefined {
  const lower = tag.toLowerCase();
  if (!TAG.test(lower)) return undefined;
  const [language, ...rest] = lower.split(/[-_]/);
  if (language !== 'zh') return language;
  const isTraditional = !rest.includes('hans') && rest.some((part) => /^(?:hant|tw|hk|mo)$/.test(part));
  return isTraditional ? 'zh-hant' : 'zh-hans';
}

/** The offered language that serves a reader of `wanted`. */
export function matchLanguage<Tag extends string>(wanted: string, offered: readonly Tag[]): Tag | undefined {
  const form = writtenForm(wanted);
  return form === undefined ? undefined : offered.find((tag) => writtenForm(tag) === form);
}

/** OpenID Connect Core 1.0, section 3.1.2.1: tags with spaces between, the most wanted first. */
export function matchUiLocales(list: string, offered: readonly string[]): string | undefined {
  const wanted = list.slice(0, MAX_LENGTH).split(/[\s,]+/, MAX_RANGES);
  return wanted.map((tag) => matchLanguage(tag, offered)).find(Boolean);
}

/**
 * RFC 9110, section 12.5.4. A malformed entry is passed over. `*` stands for the languages that the header does not
 * name; if that takes in `usual`, the visitor has no preference, and the answer is undefined.
 */
export function matchAcceptLanguage(
  header: string,
  offered: readonly string[],
  usual: string,
): string | undefined {
  const ranges = header
    .slice(0, MAX_LENGTH)
    .split(',', MAX_RANGES)
    .flatMap((entry) => {
      const [, range, weight = '1'] = WEIGHTED.exec(entry.trim()) ?? [];
      return range ? { range, weight: Number(weight), match: matchLanguage(range, offered) } : [];
    });
  const unnamed = offered.filter((tag) => !ranges.some(({ match }) => match === tag));
  const [best] = ranges
    .filter(({ range, weight, match }) => weight > 0 && (range === '*' ? unnamed.length > 0 : match))
    .sort((a, b) => b.weight - a.weight);
  if (best?.range !== '*') return best?.match;
  return unnamed.includes(usual) ? undefined : unnamed[0];
}
