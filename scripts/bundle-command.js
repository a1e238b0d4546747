// Node spends far longer finding and linking small modules than running them. So the command is joined into a few
// files, which replace dist/cli. The library and the workers stay as the compiler wrote them.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { rolldown } from 'rolldown';

// Two folders deep, as the sources expect that find assets and workers from their own URL.
const FOLDER = 'dist/cli';
/** Each is hundreds of files. Every other dependency is loaded from node_modules. */
const COPIED_IN = ['kysely', 'zod'];

const isExternal = (id) => !id.startsWith('.') && !isAbsolute(id) && !COPIED_IN.includes(id.split('/')[0]);

function licenceOf(name) {
  const read = (file) => readFileSync(`node_modules/${name}/${file}`, 'utf8');
  return `${name} ${JSON.parse(read('package.json')).version}\n\n${read('LICENSE')}`;
}

export async function bundleCommand() {
  const bundle = await rolldown({ input: `${FOLDER}/main.js`, platform: 'node', external: isExternal });
  // Node keeps the text of every module in memory, comments too.
  const { output } = await bundle.generate({ comments: false });
  await bundle.close();
  // main.js awaits the command, so a file that imported it would wait for ever.
  const stuck = output.find(({ imports }) => imports.includes('main.js'));
  if (stuck) throw new Error(`${stuck.fileName} imports main.js`);

  rmSync(FOLDER, { recursive: true });
  mkdirSync(FOLDER);
  for (const { fileName, code } of output) writeFileSync(`${FOLDER}/${fileName}`, code);
  writeFileSync(`${FOLDER}/LICENSES.txt`, COPIED_IN.map(licenceOf).join('\n'));
}
