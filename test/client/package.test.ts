import { spawnSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { createClient } from '../../src/client.js';
import { bundleClient } from './bundle.js';

test('what loads without passkeys is under 5 kB gzipped, and holds nothing of the server or of a library', async () => {
  const chunks = await bundleClient();
  const entry = chunks.find(({ isEntry }) => isEntry);
  const eager = chunks.filter((chunk) => chunk === entry || entry.imports.includes(chunk.fileName));
  expect(eager.reduce((bytes, { code }) => bytes + gzipSync(code).length, 0)).toBeLessThan(5000);
  const files = eager.flatMap(({ moduleIds }) => moduleIds).filter((id) => !id.startsWith('\0'));
  expect(files.filter((id) => !/\/dist\/(client\.js|browser\/(?!passkeys))/.test(id))).toEqual([]);
});

test('on a server it stays loading, and a call is refused', async () => {
  const postern = createClient({ url: '/auth' });
  const seen = [];
  postern.subscribe((state) => seen.push(state))();
  expect(seen).toEqual([{ status: 'loading', principal: null, session: null, error: null }]);
  expect(await postern.refresh()).toBe(postern.getServerSnapshot());
  expect(await postern.signIn.link({ email: 'ann@example.com' })).toMatchObject({ code: 'unreachable' });
});

test('its types need nothing of Node, and know the server’s error codes', () => {
  const options = '--ignoreConfig --noEmit --strict --module nodenext --lib es2022,dom --listFiles'.split(
    ' ',
  );
  const { status, stdout } = spawnSync(
    process.execPath,
    ['node_modules/typescript/bin/tsc', ...options, 'test/client/typed-use.ts'],
    { encoding: 'utf8' },
  );
  expect(status, stdout).toBe(0);
  expect(stdout.split('\n').filter((file) => /node_modules\/(?!@?typescript)/.test(file))).toEqual([]);
});
