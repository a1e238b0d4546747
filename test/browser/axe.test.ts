import { expect, test } from 'vitest';
import { inChromium, violationsOn } from '../support/chromium.js';

inChromium('the check by axe', (newPage) => {
  test('finds a field with no label, and faint text', async () => {
    const page = await newPage();
    await page.setContent('<main><h1 style="color: #ddd">Sign in</h1><input></main>');
    expect(await violationsOn(page)).toEqual(
      expect.arrayContaining(['label: <input>', expect.stringMatching(/^color-contrast: <h1/)]),
    );
  });
});
