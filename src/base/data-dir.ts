import { randomUUID } from 'node:crypto';
import { existsSync, linkSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cannotStart, rootMessage } from './errors.js';

/**
 * Creates an owner-only file in the data folder unless it exists, and returns its path. The file appears
 * whole or not at all, so processes that start together agree on its content.
 */
export function ensurePrivateFile(dataDir: string, name: string, content: string): string {
  const file = join(dataDir, name);
  if (existsSync(file)) return file;
  const draft = `${file}.${randomUUID()}`;
  try {
    mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    writeFileSync(draft, content, { mode: 0o600, flush: true });
    linkSync(draft, file);
  } catch (error) {
    if (!existsSync(file)) {
      throw cannotStart(
        `Cannot write to the data folder ${dataDir} (${rootMessage(error)}). Give this user access, or set dataDir (POSTERN_DATA_DIR) to another folder.`,
        error,
      );
    }
  } finally {
    if (existsSync(draft)) rmSync(draft);
  }
  return file;
}
