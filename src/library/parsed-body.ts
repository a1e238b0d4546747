export const FORM_TYPE = 'application/x-www-form-urlencoded';

/** Writes out again the text fields of a form that the host's body parser has already read. */
export function encodeParsedForm(parsed: object): string {
  const pairs = Object.entries(parsed).flatMap(([name, value]) =>
    [value].flat().flatMap((one): [string, string][] => (typeof one === 'string' ? [[name, one]] : [])),
  );
  return new URLSearchParams(pairs).toString();
}
