import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkReturnAddress } from '../../src/web/http/return-address.js';

fc.configureGlobal({ seed: 1, numRuns: 1000 });

const ORIGIN = 'https://id.example.com';
const pieces = fc.constantFrom(
  ...'/\\.@:?#% \t\n\0я',
  '\uD800',
  '%2f',
  'other.example',
  ORIGIN,
  'я'.repeat(500),
);
const tricky = fc
  .tuple(fc.constantFrom('/', '', ORIGIN), fc.string({ unit: pieces }))
  .map((parts) => parts.join(''));

test('what is accepted stays on the origin, fits a header, and is accepted again at the next step', () => {
  fc.assert(
    fc.property(tricky, (text) => {
      const path = checkReturnAddress(text, ORIGIN);
      fc.pre(path !== undefined);
      expect([new URL(path, ORIGIN).origin, new URL(ORIGIN + path).origin]).toEqual([ORIGIN, ORIGIN]);
      expect(path).toMatch(/^[!-~]+$/);
      expect(checkReturnAddress(path, ORIGIN)).toBe(path);
    }),
  );
});

test('an ordinary path and query come back unchanged', () => {
  fc.assert(
    fc.property(fc.webPath(), fc.webQueryParameters(), (path, query) => {
      const address = `/app${path}?${query}`;
      expect([address, ORIGIN + address].map((text) => checkReturnAddress(text, ORIGIN))).toEqual([
        address,
        address,
      ]);
    }),
  );
});
