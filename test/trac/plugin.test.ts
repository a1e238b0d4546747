import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { start } from '../support/processes.js';
import { programs } from '../support/programs.js';

test.skipIf(!programs.python.path)("the Trac plugin's own tests pass", async () => {
  const file = fileURLToPath(new URL('plugin_test.py', import.meta.url));
  const { code, stderr } = await start(programs.python.path, ['-B', file]).finished();
  expect([code, stderr]).toEqual([0, expect.stringMatching(/Ran [1-9]\d* tests/)]);
});
