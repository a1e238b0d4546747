/** The language picker, and the console's section for the `languages` setting. */
export const languageMessages = {
  'language.label': 'Language',
  'settings.languages': 'Languages',
  'settings.languages.lead':
    'Visitors get pages and mail in their own language, if it is one of these. The console stays in English.',
  'settings.languages.offered': 'On offer',
  'settings.languages.hint': 'The translations are model-written.',
  'settings.languages.none': 'None: everyone gets the wording that "locale" and "messages" set.',
  'settings.languages.usual': 'For everyone else',
  'settings.languages.usual.hint': 'Set by "locale".',
};
