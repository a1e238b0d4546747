// Fails when an import points up the layers or closes a circle, or when the environment is read outside config.
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';

const root = process.argv[2] ?? 'src';
// The entry points are the files directly in src/, with library/, which they are made of.
const layers = ['cli', 'entry', 'web', 'auth', 'mail', 'storage', 'base'];
const layerOf = (module) =>
  module.includes('/') && !module.startsWith('library/') ? module.split('/')[0] : 'entry';

const problems = [];
const importsOf = new Map();

for (const file of readdirSync(root, { recursive: true }).filter((name) => /\.tsx?$/.test(name))) {
  const module = file.replaceAll('\\', '/').replace(/\.tsx?$/, '');
  const source = readFileSync(posix.join(root, file), 'utf8');
  const targets = [...source.matchAll(/(?:from|import)\s*\(?\s*['"](\.[^'"]*)\.js['"]/g)].map(([, path]) =>
    posix.join(posix.dirname(module), path),
  );
  importsOf.set(module, targets);

  const rank = layers.indexOf(layerOf(module));
  if (rank < 0) problems.push(`${module} is in no layer`);
  for (const target of targets) {
    if (layers.indexOf(layerOf(target)) < rank) problems.push(`${module} imports upwards: ${target}`);
  }
  if (/\bprocess\.env\b/.test(source) && !module.startsWith('base/config/')) {
    problems.push(`${module} reads the environment outside base/config`);
  }
}

const finished = new Set();
function findCircles(module, trail) {
  if (trail.includes(module)) {
    problems.push(`circle: ${[...trail.slice(trail.indexOf(module)), module].join(' -> ')}`);
  } else if (!finished.has(module)) {
    for (const target of importsOf.get(module) ?? []) findCircles(target, [...trail, module]);
    finished.add(module);
  }
}
for (const module of importsOf.keys()) findCircles(module, []);

console.log(problems.length > 0 ? problems.join('\n') : `Layers hold in ${importsOf.size} files.`);
process.exitCode = problems.length > 0 ? 1 : 0;
