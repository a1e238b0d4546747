import { z } from 'zod';
import { LANGUAGE_TAGS } from '../languages/list.js';
import { matchLanguage } from '../languages/negotiate.js';
import { messageOverrides, text } from './values.js';

const FIX = `choose at least one of ${LANGUAGE_TAGS.join(', ')}`;

/** `PT-br` and `zh-CN` are taken for the bundled languages that they mean. */
const tag = text(FIX, (value) => matchLanguage(value, LANGUAGE_TAGS) !== undefined).overwrite(
  (value) => matchLanguage(value, LANGUAGE_TAGS) ?? value,
);

export const languages = z
  .array(tag, FIX)
  .min(1, FIX)
  .optional()
  .describe(
    `The [languages](languages.md) that visitors can get, of ${LANGUAGE_TAGS.map((one) => `\`${one}\``).join(', ')}. Unless set, all of them, or none if \`locale\` or \`messages\` is set.`,
  );

export const translations = z
  .partialRecord(
    z.enum(LANGUAGE_TAGS),
    messageOverrides,
    `use an object whose keys are among ${LANGUAGE_TAGS.join(', ')}`,
  )
  .default({})
  .meta({
    description: 'Your wording for each language: `{ "de": { "login.title": "…" } }`.',
    isTable: true,
  });
