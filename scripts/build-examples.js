// Builds Postern, then type-checks and compiles the examples named, or all of them, against what it exports.
import './build.js';
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';

const named = process.argv.slice(2);
// One with a package.json needs a framework, and test/frameworks builds it.
const all = readdirSync('examples').filter(
  (name) => existsSync(`examples/${name}/tsconfig.json`) && !existsSync(`examples/${name}/package.json`),
);

for (const name of named.length > 0 ? named : all) {
  const args = ['node_modules/typescript/bin/tsc', '--project', `examples/${name}`];
  const { status } = spawnSync(process.execPath, args, { stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}
