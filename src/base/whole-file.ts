import { randomUUID } from 'node:crypto';
import { link, open, rename, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';

/** A new name survives a power cut only once its folder has been synced. Windows cannot sync one. */
async function syncFolder(folder: string): Promise<void> {
  if (process.platform === 'win32') return;
  const handle = await open(folder, 'r');
  await handle.sync().finally(() => handle.close());
}

/** Writes an owner-only file that appears whole or not at all, and is on the disk when this resolves. */
export async function writeWholeFile(
  file: string,
  content: string | AsyncIterable<string>,
  { overwrite }: { overwrite: boolean },
): Promise<void> {
  const draft = `${file}.${randomUUID()}.partial`;
  try {
    const handle = await open(draft, 'wx', 0o600);
    await writeFile(handle, content)
      .then(() => handle.sync())
      .finally(() => handle.close());
    // Unlike renaming, linking fails when the name is taken.
    await (overwrite ? rename : link)(draft, file);
  } finally {
    await rm(draft, { force: true });
  }
  await syncFolder(dirname(file));
}
