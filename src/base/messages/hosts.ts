export const hostErrors = {
  'error.data_invalid':
    'The data has to be an object of plain JSON, at most {depth} levels deep, with no key "__proto__" or "constructor". Put a number of 16 digits or more in quotes.',
  'error.data_not_json': 'Enter the data as a JSON object, with double quotes around its keys and text.',
  'error.data_too_large': 'An account’s data can take up to {max} bytes as JSON.',
  'error.cursor_invalid': 'That is not a cursor. Send the one from the last answer, or none to start again.',
  'error.cursor_expired':
    'The cursor is too old, or the database has been restored since. Resynchronise: start again without a cursor.',
};
