import { describe, expect, test } from 'vitest';
import { LANGUAGE_TAGS, LANGUAGES } from '../../src/base/languages/list.js';
import { catalogue } from '../../src/base/messages/catalogue.js';
import { placeholdersOf } from '../../src/base/messages/fill.js';
import { VISITOR_KEYS } from './visitor-keys.js';

const TRANSLATED = LANGUAGE_TAGS.filter((tag) => tag !== 'en');
const namesIn = (text) => [...new Set(placeholdersOf(text))].sort();
/** These forms stand for one number, and may say it in words. */
const MAY_OMIT_THE_NUMBER = ['zero', 'one', 'two'];
const NUMBERS = ['count', 'min', 'max'];

test('the rule finds what visitors see, and leaves the console out', () => {
  expect(VISITOR_KEYS).toEqual(
    expect.arrayContaining(['login.title', 'done.signedOut', 'error.password_common', 'sent.lead.held']),
  );
  expect(VISITOR_KEYS.filter((key) => /^(?:settings|audit|event|import)\./.test(key))).toEqual([]);
});

describe.each(TRANSLATED)('%s', (tag) => {
  const load = async () => (await LANGUAGES[tag].load()).messages;

  test('has every key that a visitor can be shown', async () => {
    const messages = await load();
    expect(VISITOR_KEYS.filter((key) => !messages[key])).toEqual([]);
  });

  test('has the keys that the other languages have', async () => {
    const { messages: german } = await LANGUAGES.de.load();
    expect(Object.keys(await load()).sort()).toEqual(Object.keys(german).sort());
  });

  test('keeps the placeholders of the English', async () => {
    for (const [key, message] of Object.entries(await load())) {
      for (const [form, text] of Object.entries(typeof message === 'string' ? { other: message } : message)) {
        const isRequired = (name) =>
          !(MAY_OMIT_THE_NUMBER.includes(form) && NUMBERS.includes(name) && !text.includes(`{${name}}`));
        expect(namesIn(text), `${key} (${form})`).toEqual(namesIn(catalogue[key]).filter(isRequired));
      }
    }
  });

  test('uses only plural forms that the language has', async () => {
    const { pluralCategories } = new Intl.PluralRules(tag).resolvedOptions();
    const forms = Object.values(await load()).flatMap((one) =>
      typeof one === 'string' ? [] : Object.keys(one),
    );
    expect(pluralCategories).toEqual(expect.arrayContaining(forms));
  });

  test('leaves no sentence in English', async () => {
    const isSentence = (key) => catalogue[key].replace(/\{\w+\}/g, '').match(/\p{L}+/gu)?.length > 1;
    const same = Object.entries(await load()).filter(
      ([key, text]) => text === catalogue[key] && isSentence(key),
    );
    expect(same).toEqual([]);
  });
});
