import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createAuthenticator } from '../support/authenticator.js';
import { temporaryFolder } from '../support/databases.js';
import { start } from '../support/processes.js';

const BUILT = new URL('../../dist/services.js', import.meta.url).href;
const page = readFileSync(new URL('../../docs/services.md', import.meta.url), 'utf8');

function exampleUnder(heading) {
  const code = new RegExp(`## ${heading}\n.*?\`\`\`js\n(.*?)\`\`\``, 's').exec(page)[1];
  const file = join(temporaryFolder(), 'example.mjs');
  writeFileSync(file, code.replace('postern/services', BUILT));
  return { code, file };
}

test.each(['Passwords', 'Invites'])('the example under %s prints what its comments say', async (heading) => {
  const { code, file } = exampleUnder(heading);
  const stdout = [...code.matchAll(/; \/\/ (.+\n)/g)].map(([, line]) => line).join('');
  expect(await start(process.execPath, [file]).finished()).toMatchObject({ code: 0, stdout });
});

test('the example under Passkeys registers and signs in', async () => {
  const { register, signIn } = await import(exampleUnder('Passkeys').file);
  const key = createAuthenticator({ origin: 'https://example.com' });
  await register({ id: 'u1', name: 'ann' }, key.create);
  expect(await signIn(key.get)).toBe('u1');
});
