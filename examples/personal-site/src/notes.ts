import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';

export interface Note {
  text: string;
  publishedAt: string;
}

/** The notes, newest first, in one JSON file. */
export function openNotes(file: string) {
  let notes: Note[] = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : [];
  return {
    all: (): Note[] => notes,
    publish(text: string): void {
      const next = [{ text, publishedAt: new Date().toISOString() }, ...notes];
      // Written beside the file and then moved, so that a crash cannot leave half of it.
      writeFileSync(`${file}.new`, JSON.stringify(next, null, 2));
      renameSync(`${file}.new`, file);
      notes = next;
    },
  };
}

export type Notes = ReturnType<typeof openNotes>;
