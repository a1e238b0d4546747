import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';

/** Participant ids in a circle: each gives to the next, and the last to the first. */
export type Circle = string[];

/** The app's own store: one circle for each exchange that has been drawn, in one JSON file. */
export function openDraws(file: string) {
  let circles: Record<string, Circle> = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {};

  return {
    of: (exchangeId: string): Circle | undefined => circles[exchangeId],
    save(exchangeId: string, circle: Circle): void {
      const next = { ...circles, [exchangeId]: circle };
      // Renaming is atomic, so a crash cannot leave half a file.
      writeFileSync(`${file}.new`, JSON.stringify(next), { mode: 0o600, flush: true });
      renameSync(`${file}.new`, file);
      circles = next;
    },
  };
}

export type Draws = ReturnType<typeof openDraws>;
