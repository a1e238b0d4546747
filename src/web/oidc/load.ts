const RUNTIME_WARNING = 'oidc-provider WARNING: Unsupported runtime';

type ProviderModule = typeof import('./provider.js');

let loading: Promise<ProviderModule> | undefined;

/**
 * On any Node.js that is not a recent LTS, oidc-provider prints a warning as it loads, outside the log and with
 * no way to turn it off. Postern's tests run it on the oldest version that Postern supports, so that one line is
 * held back.
 */
async function importQuietly(): Promise<ProviderModule> {
  const { warn } = console;
  console.warn = (...parts: unknown[]) => {
    if (!String(parts[0]).includes(RUNTIME_WARNING)) warn.apply(console, parts);
  };
  try {
    return await import('./provider.js');
  } finally {
    console.warn = warn;
  }
}

export function loadProvider(): Promise<ProviderModule> {
  loading ??= importQuietly();
  return loading;
}
