// Compiles src/ into dist/, unless dist/ was built from these very sources.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const sources = readdirSync('src', { recursive: true })
  .filter((name) => /\.tsx?$/.test(name))
  .map((name) => join('src', name));
const recipe = ['tsconfig.json', 'package.json', 'package-lock.json', 'scripts/bundle-command.js'];
const digest = createHash('sha256');
for (const file of [...recipe, ...sources.sort()]) {
  digest.update(file).update(readFileSync(file));
}
const wanted = digest.digest('hex');
const stampFile = 'dist/.built';

if (!existsSync(stampFile) || readFileSync(stampFile, 'utf8') !== wanted) {
  rmSync('dist', { recursive: true, force: true });
  const { status } = spawnSync(process.execPath, ['node_modules/typescript/bin/tsc'], {
    stdio: ['ignore', 2, 2],
  });
  if (status !== 0) process.exit(status ?? 1);
  await (await import('./bundle-command.js')).bundleCommand();
  chmodSync('dist/cli/main.js', 0o755);
  writeFileSync(stampFile, wanted);
}
