import { jsx } from 'hono/jsx';

/**
 * Hono renders inside an AsyncLocalStorage if it finds one. Before Node 24, using one makes every promise of the
 * process slower from then on, and costs a session check a quarter of its speed. Postern's pages render
 * synchronously and need none, so Hono is made to look, the one time that it does, while there is none to find.
 * Only for a process that is Postern's own: a host app's pages may need it.
 */
export function renderWithoutAsyncTracking(): void {
  const { getBuiltinModule } = process;
  Object.assign(process, { getBuiltinModule: undefined });
  try {
    String(jsx('p', {}));
  } finally {
    Object.assign(process, { getBuiltinModule });
  }
}
