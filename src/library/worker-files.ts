/**
 * Never called. Tools that deploy only the files that an app uses, as Next.js's standalone output does, find them by
 * following imports. Worker files are started by path, so without this list their packages would be left behind.
 */
export const WORKER_FILES: (() => Promise<unknown>)[] = [
  () => import('../auth/methods/password/crypt-worker.js'),
  () => import('../auth/methods/password/strength-worker.js'),
  () => import('../importing/formats/xlsx-worker.js'),
  () => import('../storage/sqlite-scan-worker.js'),
];
