import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../support/databases.js';
import { start } from '../support/processes.js';

function check(files) {
  const root = temporaryFolder();
  for (const [name, source] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), source);
  }
  return start(process.execPath, ['scripts/check-layers.js', root]).finished();
}

test('imports that point down or sideways pass', async () => {
  const files = {
    'web/a.tsx': "import { b } from './b.js';\nimport { c } from '../base/c.js';",
    'web/b.ts': "import { c } from '../base/c.js';",
    'base/c.ts': '',
  };
  expect(await check(files)).toMatchObject({ code: 0, stdout: 'Layers hold in 3 files.\n' });
});

test.each([
  ['base/a imports upwards: web/b', { 'base/a.ts': "import type { B } from '../web/b.js';" }],
  ['auth/a imports upwards: wiring', { 'auth/a.ts': "await import('../wiring.js');" }],
  [
    'circle: auth/a -> auth/b -> auth/a',
    { 'auth/a.ts': "import './b.js';", 'auth/b.ts': "export * from './a.js';" },
  ],
  ['extras/a is in no layer', { 'extras/a.ts': '' }],
  ['mail/a reads the environment outside base/config', { 'mail/a.ts': 'process.env.HOME;' }],
])('it fails with "%s"', async (problem, files) => {
  expect(await check(files)).toMatchObject({ code: 1, stdout: `${problem}\n` });
});
