import AxeBuilder from '@axe-core/playwright';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished } from 'vitest';
import { programs } from './programs.js';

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

/** Waits for the page with this heading, and has axe look at it. */
export async function arriveAt(page, heading) {
  await page.getByRole('heading', { level: 1, name: heading }).waitFor();
  await page.waitForLoadState();
  const { violations } = await new AxeBuilder({ page }).options({ preload: false }).analyze();
  expect(
    violations.map(({ id, nodes }) => `${id}: ${nodes.map((node) => node.html)}`),
    `axe on ${heading}`,
  ).toEqual([]);
}
