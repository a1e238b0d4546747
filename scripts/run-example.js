// Installs and builds what the named example needs, then runs its src/main.ts in its own folder.
await import('./ready.js');
await import('./build-examples.js');

const [name] = process.argv.slice(2);
process.chdir(`examples/${name}`);
await import(`../examples/${name}/dist/main.js`);
