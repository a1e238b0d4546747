/**
 * Writes out again a body that the host's parser has already read, and makes `headers` agree with it.
 * A form keeps only its text fields.
 */
export function encodeParsed(parsed: unknown, headers: Headers): string | Uint8Array {
  if (typeof parsed === 'string' || parsed instanceof Uint8Array) return parsed;
  headers.delete('Content-Length');
  if (/^[^;]*json/i.test(headers.get('Content-Type') ?? '')) return JSON.stringify(parsed);
  headers.set('Content-Type', 'application/x-www-form-urlencoded');
  const pairs = Object.entries(parsed ?? {}).flatMap(([name, value]) =>
    [value].flat().flatMap((one): [string, string][] => (typeof one === 'string' ? [[name, one]] : [])),
  );
  return new URLSearchParams(pairs).toString();
}
