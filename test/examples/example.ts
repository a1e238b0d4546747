import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { start } from '../support/processes.js';

const inCheckout = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** Builds an example and starts it. Wait for its own ready line. */
export async function startExample(name, env) {
  const build = await start(process.execPath, [inCheckout('scripts/build-examples.js'), name]).finished();
  expect(build).toMatchObject({ code: 0, stderr: '' });
  return start(process.execPath, [inCheckout(`examples/${name}/dist/main.js`)], { env });
}
