import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LANGUAGE_TAGS } from '../../src/base/languages/list.js';
import { matchAcceptLanguage, matchUiLocales } from '../../src/base/languages/negotiate.js';

const match = (header) => matchAcceptLanguage(header, LANGUAGE_TAGS, 'en');

test.each([
  ['de-AT,de;q=0.9,en;q=0.8', 'de'],
  ['en;q=0.5, FR-ca ; Q=0.7', 'fr'],
  ['ja, es-419;q=0.1', 'es'],
  ['es, fr', 'es'],
  ['de;q=0, fr;q=0.001', 'fr'],
  ['de;q=0.000', undefined],
  ['pt', 'pt-BR'],
  ['pt-PT', 'pt-BR'],
  ['pt_BR', 'pt-BR'],
  ['zh', 'zh-Hans'],
  ['zh-CN', 'zh-Hans'],
  ['zh-SG', 'zh-Hans'],
  ['zh-Hans-HK', 'zh-Hans'],
  ['zh-TW, fr;q=0.5', 'fr'],
  ['zh-Hant, zh-HK', undefined],
  ['zh-TW, zh;q=0.9', 'zh-Hans'],
  ['*', undefined],
  ['*, de;q=0.5', undefined],
  ['*, en;q=0', 'de'],
  ['*;q=0, ar', 'ar'],
  ['de;q=2, fr;q=x, es;q=-1, ;;, __proto__, constructor, ../de, ar;q=0.1', 'ar'],
  ['', undefined],
])('Accept-Language: %s gives %s', (header, expected) => {
  expect(match(header)).toBe(expected);
});

test('ui_locales gives the first language that is on offer', () => {
  expect(matchUiLocales('se fr-CA de', LANGUAGE_TAGS)).toBe('fr');
  expect(matchUiLocales('fr de', ['en', 'de'])).toBe('de');
  expect(matchUiLocales('* <b>', LANGUAGE_TAGS)).toBeUndefined();
});

test('whatever is sent, the answer is an offered language or none', () => {
  const piece = fc.oneof(
    fc.string(),
    fc.constantFrom(...LANGUAGE_TAGS, ',', ';q=', '0', '.5', '*', '-', ' '),
  );
  fc.assert(
    fc.property(fc.array(piece), fc.subarray(LANGUAGE_TAGS), (pieces, offered) => {
      expect([...offered, undefined]).toContain(matchAcceptLanguage(pieces.join(''), offered, 'en'));
      expect([...offered, undefined]).toContain(matchUiLocales(pieces.join(''), offered));
    }),
    { seed: 17 },
  );
});

test('the language with the greatest weight wins in any order, and one with none never does', () => {
  const weights = fc.uniqueArray(fc.integer({ min: 0, max: 1000 }), { minLength: 7, maxLength: 7 });
  fc.assert(
    fc.property(fc.shuffledSubarray(LANGUAGE_TAGS, { maxLength: 7 }), weights, (tags, thousandths) => {
      const header = tags.map((tag, index) => `${tag};q=${thousandths[index] / 1000}`).join(', ');
      const greatest = Math.max(0, ...thousandths.slice(0, tags.length));
      expect(match(header)).toBe(greatest > 0 ? tags[thousandths.indexOf(greatest)] : undefined);
    }),
    { seed: 17 },
  );
});
