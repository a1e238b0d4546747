import { readFileSync } from 'node:fs';
import { cannotStart, rootMessage } from './errors.js';

function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  // With no byte-order mark, UTF-16 shows by the zero half of its first character.
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}

/** Decodes UTF-8 or UTF-16, with or without a byte-order mark. Anything else is refused, not guessed at. */
export function decodeText(bytes: Uint8Array, source: string): string {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    throw cannotStart(`${source} is not Unicode text. Save it as UTF-8.`);
  }
}

/** Reads a file that a setting names. */
export function readSettingFile(file: string, setting: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    throw cannotStart(`${setting}: cannot read ${file} (${rootMessage(error)}). Check its path and owner.`);
  }
}

export function readTextFile(file: string, setting: string): string {
  return decodeText(readSettingFile(file, setting), `${setting}: ${file}`);
}
