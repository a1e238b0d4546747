#!/usr/bin/env node
import { hasCode, PosternError, rootMessage } from '../base/errors.js';
import { withSmallHeap } from '../server/small-heap.js';

const { program } = await withSmallHeap(() => import('./program.js'));

// A reader such as "head" that has seen enough is not a failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1));

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof PosternError)) throw error;
  const field = error.field ? `${error.field}: ` : '';
  const cause = hasCode(error, 'storage_unavailable') ? ` (${rootMessage(error)})` : '';
  console.error(`postern: ${field}${error.message}${cause}`);
  process.exitCode = 1;
}
