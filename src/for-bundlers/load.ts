// A bundled Postern cannot find its assets and worker files, and oidc-provider breaks when its classes are renamed.
// Bundlers follow the export condition "module" and Node.js does not. So package.json gives them this folder, whose
// files have Node.js load the real entry point at run time, once for all of an app's bundles.

export async function load<Entry>(name: string): Promise<Entry> {
  try {
    return await import(/* webpackIgnore: true */ /* @vite-ignore */ name);
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw cause;
    throw new Error(
      'Postern is never bundled, so it has to be in node_modules where the app runs. List it under "dependencies". ' +
        "For Next.js's standalone output, add serverExternalPackages: ['postern'] to next.config.",
      { cause },
    );
  }
}
