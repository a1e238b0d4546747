type Rgb = [number, number, number];

export const WHITE = '#ffffff';
const BLACK = '#000000';
/** WCAG 2 level AA for body text, with a margin for the tinted backgrounds that the text also sits on. */
const MIN_CONTRAST = 5.2;

function toRgb(hex: string): Rgb {
  const digits = hex.length === 4 ? hex.replace(/\w/g, '$&$&') : hex;
  return [1, 3, 5].map((at) => Number.parseInt(digits.slice(at, at + 2), 16)) as Rgb;
}

function luminance(hex: string): number {
  const [red, green, blue] = toRgb(hex).map((value) => {
    const share = value / 255;
    return share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4;
  }) as Rgb;
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

export function contrast(a: string, b: string): number {
  const ratio = (luminance(a) + 0.05) / (luminance(b) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

/** Black or white, whichever reads better on the background. */
export function textOn(background: string): string {
  return contrast(background, WHITE) >= contrast(background, BLACK) ? WHITE : BLACK;
}

/** The colour, moved towards black or white just far enough to be read on the background. */
export function legibleOn(background: string, colour: string): string {
  const target = textOn(background) === WHITE ? 255 : 0;
  for (let share = 0; share < 1; share += 0.02) {
    const mixed = toRgb(colour).map((value) => Math.round(value + (target - value) * share));
    const candidate = `#${Buffer.from(mixed).toString('hex')}`;
    if (contrast(background, candidate) >= MIN_CONTRAST) return candidate;
  }
  return textOn(background);
}
