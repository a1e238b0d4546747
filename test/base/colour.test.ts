import fc from 'fast-check';
import { expect, test } from 'vitest';
import { contrast, legibleOn, textOn, WHITE } from '../../src/base/colour.js';

fc.configureGlobal({ seed: 1, numRuns: 500 });

const colour = fc.stringMatching(/^#(?:[0-9a-fA-F]{3}){1,2}$/);

test('contrast matches well-known WCAG ratios', () => {
  expect(contrast('#000', WHITE)).toBeCloseTo(21);
  expect(contrast(WHITE, '#767676')).toBeCloseTo(4.54);
  expect(contrast('#f00', WHITE)).toBeCloseTo(4);
});

test('any accent ends up legible on any background, and so does the text on it', () => {
  fc.assert(
    fc.property(colour, colour, (background, accent) => {
      const shown = legibleOn(background, accent);
      expect(shown).toMatch(/^#[0-9a-f]{6}$/);
      expect(contrast(background, shown)).toBeGreaterThanOrEqual(4.5);
      expect(contrast(shown, textOn(shown))).toBeGreaterThanOrEqual(4.5);
      expect(legibleOn(background, shown)).toBe(shown);
    }),
  );
});
