import { domainToASCII } from 'node:url';
import { PosternError } from './errors.js';

// No quoted or commented forms: nothing here can end a mail header or name a second recipient.
const ATOM = "[\\p{L}\\p{N}\\p{M}!#$%&'*+/=?^_`{|}~-]+";
const LOCAL_PART = new RegExp(`^${ATOM}(?:\\.${ATOM})*$`, 'u');
const TYPED_DOMAIN = /^[\p{L}\p{N}\p{M}.-]+$/u;
const DOMAIN = /^(?:localhost|(?:[a-z0-9](?:[a-z0-9-]{0,61}[a-z0-9])?\.)+[a-z][a-z0-9-]{0,61}[a-z0-9])$/;
const USERNAME = /^[\p{L}\p{N}][\p{L}\p{N}\p{M}._-]{0,63}$/u;

/** The form in which names are compared: no outer spaces, lower case, composed. */
export function fold(text: string): string {
  return text.trim().toLowerCase().normalize('NFC');
}

/** The one spelling of an email address, for every way in; null if the text is not an address. */
export function normaliseEmail(text: string): string | null {
  const [local = '', typedDomain = '', ...rest] = fold(text).split('@');
  if (rest.length > 0 || local.length > 64 || !LOCAL_PART.test(local)) return null;
  // Mail programs decode "=?…?=" even in an address, and would deliver to whoever it spells.
  if (local.includes('=?') || !TYPED_DOMAIN.test(typedDomain)) return null;
  const domain = domainToASCII(typedDomain);
  const email = `${local}@${domain}`;
  return email.length <= 254 && DOMAIN.test(domain) ? email : null;
}

export function requireEmail(text: string): string {
  const email = normaliseEmail(text);
  if (email === null) throw new PosternError('email_invalid', { field: 'email' });
  return email;
}

/** A username keeps its capitals, which other apps may care about, and is compared without them. */
export function requireUsername(text: string): string {
  const username = text.trim().normalize('NFC');
  if (!USERNAME.test(username)) throw new PosternError('username_invalid', { field: 'username' });
  return username;
}

/** What an email address or a username is looked up and counted by. Only addresses contain "@". */
export function normaliseIdentifier(text: string): string {
  return normaliseEmail(text) ?? fold(text).replaceAll('\0', '\uFFFD');
}
