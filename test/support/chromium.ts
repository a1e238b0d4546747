import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished } from 'vitest';
import { programs } from './programs.js';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/**
 * A suite that needs Chromium. `define` gets `newPage`, which opens a browser with no cookies. A script
 * error or a breach of the content security policy on any of its pages fails the test.
 */
export function inChromium(name, define) {
  describe.skipIf(!programs.chromium.path)(name, { timeout: 240_000 }, () => {
    let browser;
    beforeAll(async () => {
      browser = await chromium.launch({ executablePath: programs.chromium.path, args: QUIET });
    });
    afterAll(() => browser.close());

    define(async (options = {}) => {
      const context = await browser.newContext(options);
      const page = await context.newPage();
      const faults = [];
      page.on('pageerror', (error) => faults.push(error.message));
      page.on(
        'console',
        (message) => /Content Security Policy/i.test(message.text()) && faults.push(message.text()),
      );
      onTestFinished(async () => {
        await context.close();
        expect(faults).toEqual([]);
      });
      return page;
    });
  });
}

/** Waits for the page with this heading. */
export async function reach(page, heading) {
  await page.waitForLoadState();
  await expect.poll(() => page.locator('h1').innerText()).toMatch(heading);
}

/** Every rule runs, but only what fails is described and sent back. It misses only frames, which no page has. */
export async function violationsOn(page) {
  await page.evaluate(AXE);
  return page.evaluate(async () => {
    const { violations } = await axe.run({ preload: false, resultTypes: ['violations'] });
    return violations.map(({ id, nodes }) => `${id}: ${nodes.map((node) => node.html)}`);
  });
}

/** Waits for the page with this heading. Axe must find nothing on it, and it must not scroll sideways. */
export async function arriveAt(page, heading) {
  await reach(page, heading);
  expect(await violationsOn(page), `axe on ${heading}`).toEqual([]);
  const overflow = await page.locator('html').evaluate((root) => root.scrollWidth - root.clientWidth);
  expect(overflow, `sideways scroll on ${heading}`).toBe(0);
}

/** Presses the button or link with this name, on a page or a part of one, and waits for the next page. */
export async function press(scope, name) {
  const page = scope.page?.() ?? scope;
  const named = (exact) =>
    scope.getByRole('button', { name, exact }).or(scope.getByRole('link', { name, exact }));
  // On a phone, the console's links are behind its menu.
  const menu = page.getByRole('button', { name: 'Menu', exact: true });
  if ((await named(false).count()) === 0 && (await menu.isVisible())) await menu.click();
  // "Sign out" is also the start of "Sign out everywhere".
  const control = named((await named(true).count()) === 1);
  await Promise.all([page.waitForEvent('load'), control.click()]);
}

/** Types into the fields with these labels, then presses the button. */
export async function fillIn(page, fields, button) {
  for (const [label, text] of Object.entries(fields)) await page.getByLabel(label).fill(text);
  await press(page, button);
}
