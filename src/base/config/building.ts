/** Whether a framework is running the host app's code only to build it: to analyse its routes, or to prerender. */
export function isBuilding(): boolean {
  return process.env.NEXT_PHASE === 'phase-production-build' || process.env.SVELTEKIT_FORK === 'true';
}

/** Whether the host app runs in its framework's dev server. */
export function isDevServer(): boolean {
  return process.env.NODE_ENV === 'development';
}
