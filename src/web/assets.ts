import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { extname, join } from 'node:path';
import { legibleOn, textOn, WHITE } from '../base/colour.js';
import type { Config } from '../base/config/schema.js';
import type { Image } from '../base/image.js';
import { readSettingFile, readTextFile } from '../base/text-file.js';
import type { Urls } from '../base/urls.js';

/** The same as --surface in the dark half of base.css. */
const DARK_SURFACE = '#1b2120';

const STYLES = [
  'base',
  'layout',
  'forms',
  'parts',
  'tables',
  'sharing',
  'apps',
  'two-step',
  'console',
  'settings',
  'languages',
];

const TYPES: Record<string, string> = {
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.jpg': 'image/jpeg',
  '.jpeg': 'image/jpeg',
  '.webp': 'image/webp',
};

export interface Asset {
  name: string;
  /** It changes with the content, so browsers may keep what it names for good. */
  href: string;
  type: string;
  body: Uint8Array<ArrayBuffer>;
}

function bundled(name: string): string {
  return readFileSync(new URL(`../../assets/${name}`, import.meta.url), 'utf8');
}

function webAuthnBundle(): string {
  const entry = createRequire(import.meta.url).resolve('@simplewebauthn/browser');
  return readFileSync(join(entry, '../../dist/bundle/index.umd.min.js'), 'utf8');
}

export function accentRules(accent: string, selector = ':root'): string {
  const rule = (colour: string): string => `${selector}{--accent:${colour};--on-accent:${textOn(colour)}}`;
  return `${rule(legibleOn(WHITE, accent))}@media (prefers-color-scheme:dark){${rule(legibleOn(DARK_SURFACE, accent))}}`;
}

/** No request ever names a file. The operator's files are read once, at start-up, and then taken from `earlier`. */
export function loadAssets(
  { brand }: Config,
  urls: Urls,
  uploaded?: Image,
  earlier?: { logo: Asset; extraStyles?: Asset },
) {
  function asset(name: string, content: string | Buffer): Asset {
    const version = hash('sha256', content, 'hex').slice(0, 12);
    return {
      name,
      href: `${urls.path('assets')}/${name}?v=${version}`,
      type: TYPES[extname(name)] ?? 'application/octet-stream',
      body: new Uint8Array(Buffer.from(content)),
    };
  }

  const ownLogo = (): string =>
    bundled('logo.svg')
      .replace('"#176b5b"', `"${brand.accent}"`)
      .replaceAll('"#fff"', `"${textOn(brand.accent)}"`);
  function logo(): Asset {
    if (brand.logo)
      return (
        earlier?.logo ??
        asset(`postern-logo${extname(brand.logo).toLowerCase()}`, readSettingFile(brand.logo, 'brand.logo'))
      );
    if (uploaded === undefined) return asset('postern-logo.svg', ownLogo());
    const extension = Object.keys(TYPES).find((one) => TYPES[one] === uploaded.type);
    return asset(`postern-logo${extension}`, Buffer.from(uploaded.base64, 'base64'));
  }

  return {
    styles: asset(
      'postern.css',
      STYLES.map((name) => bundled(`styles/${name}.css`)).join('') + accentRules(brand.accent),
    ),
    script: asset('postern.js', bundled('postern.js')),
    passkeys: asset('postern-passkeys.js', `${webAuthnBundle()}\n;${bundled('passkeys.js')}`),
    logo: logo(),
    ...(brand.stylesheet && {
      extraStyles:
        earlier?.extraStyles ??
        asset('postern-extra.css', readTextFile(brand.stylesheet, 'brand.stylesheet')),
    }),
  };
}

export type Assets = ReturnType<typeof loadAssets>;
