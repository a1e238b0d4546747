import { PosternError } from '../../../base/errors.js';
import type { Hasher } from './hasher.js';
import { readHash } from './schemes.js';

const field = 'password_hash';

const UNSUPPORTED: [shape: RegExp, scheme: string][] = [
  [/^\$2x?\$/, 'bcrypt $2$ or $2x$'],
  [/^\$(?:y|gy|7)\$/, 'yescrypt'],
  [/^\$[PH]\$/, 'phpass'],
  [/^\$S\$/, 'Drupal 7'],
  [/^\{(?:SASL|KERBEROS|UNIX|RADIUS)\}/i, 'a password that another server checks'],
  [/^\{PBKDF2_SHA256\}/i, 'PBKDF2_SHA256 of 389 Directory Server'],
  [/^(?:md5|sha\d+)\$/, 'single-round salted digest'],
  [/^(?:plain\$|\$(?:plaintext|base64)\$|\{CLEARTEXT\})/i, 'plain text'],
  [/^(?:[\da-f]{32}|[\da-f]{40}|[\da-f]{64}|[\da-f]{128})$/i, 'bare MD5 or SHA digest'],
  [/^[./A-Za-z\d]{13}$/, 'DES crypt'],
];
const SUPPORTED_START =
  /^(?:\$(?:argon2|2[aby]\$|apr1\$|[156]\$|htdigest|pbkdf2|scrypt|bcrypt|firebase)|\{S?(?:SHA\d*|MD5)\}|argon2\$|bcrypt[_$]|pbkdf2[:_]|scrypt[:$])/;

/** LDAP puts the name of a scheme before hashes that other systems write without one. */
function withoutLabel(text: string): string {
  if (!text.startsWith('{')) return text;
  return text
    .replace(/^\{(?:CRYPT|ARGON2|BCRYPT)\}/i, '')
    .replace(/^\{(PBKDF2(?:-SHA\d+)?)\}/i, (_, scheme: string) => `$${scheme.toLowerCase()}$`);
}

/** Whether text is meant as a hash, even one that is damaged or cannot be checked. A bare digest may be any id. */
export function looksLikeHash(text: string): boolean {
  return (
    /^(?:\$[\w-]{1,20}\$|\{[\w-]{3,20}\})\S{10}|^[\da-f]{32}:[\da-f]{128}$/.test(text) ||
    SUPPORTED_START.test(text)
  );
}

/** Unix locks an account by putting a mark before its hash. */
export function isLockedHash(text: string): boolean {
  return /^(?:!+[${]|\*LK\*|\*LOCKED\*)/.test(withoutLabel(text));
}

/** What systems store for an account that has no usable password. Django's is "!" and 40 random characters. */
const NO_PASSWORD = /^(?:[\s!*x-]*|![a-z\d]{40}|null|none|undefined|disabled|locked)$/i;

/** Whether a column of hashes might hold this: a hash of any scheme, whole or damaged, or a mark that there is none. */
export function mayBeStoredHash(written: string): boolean {
  const text = written.trim();
  return (
    NO_PASSWORD.test(text) ||
    readHash(text) !== undefined ||
    looksLikeHash(text) ||
    isLockedHash(text) ||
    UNSUPPORTED.some(([shape]) => shape.test(text))
  );
}

/** The one way by which a hash from a file gets in. No refusal quotes it: it may be a password in plain text. */
export function requireForeignHash(written: string, hasher: Pick<Hasher, 'isCurrent'>): string | null {
  const text = withoutLabel(written);
  // Django, Unix and Google mark an account that has no usable password in these ways.
  if (/^(?:!|\**$)/.test(text) || isLockedHash(text)) return null;
  const read = readHash(text);
  if (read === undefined) {
    const scheme = UNSUPPORTED.find(([shape]) => shape.test(text))?.[1];
    if (scheme) throw new PosternError('hash_unsupported', { field, values: { scheme } });
    throw new PosternError(SUPPORTED_START.test(text) ? 'hash_damaged' : 'hash_unknown', { field });
  }
  const absurd = read.costs.find(({ value, min, max }) => value < min || value > max);
  // A cost that the operator has chosen for new hashes is not absurd here.
  if (absurd && !hasher.isCurrent(text)) {
    throw new PosternError('hash_cost', { field, values: { scheme: read.scheme, ...absurd } });
  }
  return text;
}
