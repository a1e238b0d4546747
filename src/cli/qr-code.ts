import { renderUnicodeCompact } from 'uqr';

/** The blocks draw the light modules, so a terminal is told its colours: a light theme would invert the code. */
export function qrCode(text: string, stream: NodeJS.WriteStream): string {
  const drawing = renderUnicodeCompact(text, { border: 3 });
  return stream.isTTY && stream.hasColors() ? drawing.replace(/^.+$/gm, '\x1b[97;40m$&\x1b[0m') : drawing;
}
