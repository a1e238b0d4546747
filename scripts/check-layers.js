// Fails when an import points up the order below or closes a circle, or when the environment is read outside config.
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';

const root = process.argv[2] ?? 'src';

// In each of these folders, an entry may import only from those listed after it, and every entry has to be listed.
// In any other folder, the files and subfolders only have to form no circle.
const ORDER = {
  '': 'cli for-bundlers index testing hono node next sveltekit fastify services client browser server library instance web importing upkeep auth mail storage base',
  web: 'app host-guard long-redirects refusals translated-routes language-routes metrics service-routes sign-up invites methods api admin spaces account oidc gateway sign-in method-pages ui http site services assets',
  auth: 'own-account oidc apps settings setup sign-up invites spaces api-keys methods core',
  'auth/core': 'two-step claims accounts groups ways-in links throttle sessions tokens ending audit people',
};
// The subfolders of these know nothing of each other.
const SEPARATE = ['auth/methods', 'web/methods'];

const problems = new Set();
/** For each file or folder, its siblings that it imports from. */
const importsOf = new Map();

function checkIsListed(module) {
  const names = module.split('/');
  for (const [depth, name] of names.entries()) {
    const order = ORDER[names.slice(0, depth).join('/')]?.split(' ');
    if (order && !order.includes(name)) problems.add(`${module} is in no layer`);
  }
}

/** An import is judged in the innermost folder that holds both files, between the two entries that they are in. */
function checkImport(module, target) {
  const [from, to] = [module.split('/'), target.split('/')];
  const depth = from.findIndex((name, index) => name !== to[index]);
  const folder = from.slice(0, depth).join('/');
  const order = ORDER[folder]?.split(' ');
  if (order) {
    if (order.indexOf(to[depth]) < order.indexOf(from[depth]))
      problems.add(`${module} imports upwards: ${target}`);
  } else if (SEPARATE.includes(folder) && from.length > depth + 1 && to.length > depth + 1) {
    problems.add(`${module} imports another method: ${target}`);
  } else {
    const entry = posix.join(folder, from[depth]);
    importsOf.set(entry, [...(importsOf.get(entry) ?? []), posix.join(folder, to[depth])]);
  }
}

const files = readdirSync(root, { recursive: true }).filter((name) => /\.tsx?$/.test(name));
for (const file of files) {
  const module = file.replaceAll('\\', '/').replace(/\.tsx?$/, '');
  const source = readFileSync(posix.join(root, file), 'utf8');
  checkIsListed(module);
  for (const [, path] of source.matchAll(/(?:from|import)\s*\(?\s*['"](\.[^'"]*)\.js['"]/g)) {
    checkImport(module, posix.join(posix.dirname(module), path));
  }
  if (/\bprocess\.env\b/.test(source) && !module.startsWith('base/config/')) {
    problems.add(`${module} reads the environment outside base/config`);
  }
}

const finished = new Set();
function findCircles(entry, trail) {
  if (trail.includes(entry)) {
    problems.add(`circle: ${[...trail.slice(trail.indexOf(entry)), entry].join(' -> ')}`);
  } else if (!finished.has(entry)) {
    for (const target of importsOf.get(entry) ?? []) findCircles(target, [...trail, entry]);
    finished.add(entry);
  }
}
for (const entry of importsOf.keys()) findCircles(entry, []);

console.log(problems.size > 0 ? [...problems].join('\n') : `Layers hold in ${files.length} files.`);
process.exitCode = problems.size > 0 ? 1 : 0;
