import { fileURLToPath } from 'node:url';
import { build } from 'vite';

let building;

/** `postern/client` as a host's bundler makes it from the build: the entry's chunk, and those that load on use. */
export function bundleClient() {
  building ??= build({
    configFile: false,
    logLevel: 'silent',
    build: {
      write: false,
      modulePreload: false,
      rolldownOptions: {
        input: fileURLToPath(new URL('../../dist/client.js', import.meta.url)),
        preserveEntrySignatures: 'exports-only',
        output: { entryFileNames: 'client.js', chunkFileNames: '[name].js' },
      },
    },
  }).then(({ output }) => output);
  return building;
}
