import { PosternError } from '../../../base/errors.js';
import { isPlainObject, isSound, MAX_DEPTH } from '../../../base/plain-json.js';
import { printable } from '../../../base/text.js';
import type { Claims, ClaimValue } from './claim.js';

/** Wide enough for a URL, which some apps use as a claim's name. */
const NAME = /^[A-Za-z][\w.:/#@-]{0,99}$/;
/** For all the claims of one account or group. Apps keep ID tokens in cookies, and send them back in URLs. */
const MAX_BYTES = 4096;
/** For what a person could get from groups, whichever they are in. So no change of membership needs a check. */
const MAX_GROUP_BYTES = 16_384;

/** Compared without case, as Go's JSON decoder matches fields: there, `Email` would replace `email`. */
const RESERVED = new Set([
  // They say what a token is, and who it is from, for and about.
  ...'iss sub sub_id sub_jwk aud azp exp nbf iat jti typ nonce sid auth_time acr amr at_hash c_hash s_hash'.split(
    ' ',
  ),
  ...'cnf act may_act scope scp client_id active token_type events error error_description'.split(' '),
  // Postern sends these from the account itself.
  ...'name given_name family_name preferred_username email email_verified groups'.split(' '),
  // Every JavaScript object has these.
  ...[...Object.getOwnPropertyNames(Object.prototype), 'prototype'].map((name) => name.toLowerCase()),
]);

export function requireClaims(given: unknown): Claims {
  if (!isPlainObject(given)) throw new PosternError('claims_invalid', { field: 'claims' });
  const claims: Claims = {};
  for (const [name, value] of Object.entries(given)) {
    const values = { claim: printable(name, 100), depth: MAX_DEPTH };
    if (RESERVED.has(name.toLowerCase())) throw new PosternError('claim_reserved', { field: 'name', values });
    if (!NAME.test(name)) throw new PosternError('claim_name_invalid', { field: 'name' });
    if (!isSound(value)) throw new PosternError('claim_value_invalid', { field: 'value', values });
    claims[name] = value;
  }
  return requireRoom(claims);
}

const bytesOf = (value: ClaimValue): number => Buffer.byteLength(JSON.stringify(value));

export function requireRoom(claims: Claims): Claims {
  if (bytesOf(claims) <= MAX_BYTES) return claims;
  throw new PosternError('claims_too_large', { field: 'value', values: { max: MAX_BYTES } });
}

/** Reads a value that was typed. `requireClaims` judges it. */
export function parseClaimValue(json: string): ClaimValue {
  try {
    return JSON.parse(json);
  } catch {
    throw new PosternError('claim_not_json', { field: 'value' });
  }
}

function combine(values: ClaimValue[]): ClaimValue {
  if (!values.every(Array.isArray)) return values[0] ?? null;
  return [...new Map(values.flat().map((item) => [JSON.stringify(item), item])).values()];
}

function valuesByName(ofGroups: Claims[]): [string, ClaimValue[]][] {
  const offers = new Map<string, ClaimValue[]>();
  for (const [name, value] of ofGroups.flatMap(Object.entries)) {
    const values = offers.get(name) ?? [];
    values.push(value);
    offers.set(name, values);
  }
  return [...offers];
}

/** The most that any choice of these groups could give: of each claim, its lists joined or its longest value. */
export function requireRoomInGroups(ofGroups: Claims[]): void {
  const longest = (values: ClaimValue[]): ClaimValue =>
    values.reduce((a, b) => (bytesOf(b) > bytesOf(a) ? b : a), combine(values.filter(Array.isArray)));
  const most = Object.fromEntries(valuesByName(ofGroups).map(([name, values]) => [name, longest(values)]));
  if (bytesOf(most) > MAX_GROUP_BYTES)
    throw new PosternError('group_claims_too_large', { field: 'value', values: { max: MAX_GROUP_BYTES } });
}

/**
 * What apps get. An account's own claim replaces its groups'. Among groups, lists are joined if every value is one,
 * and otherwise the first group's value holds. A claim that comes out as null is left out.
 */
export function mergeClaims(own: Claims, ofGroups: Claims[]): Claims {
  const inherited = Object.fromEntries(
    valuesByName(ofGroups).map(([name, values]) => [name, combine(values)]),
  );
  return Object.fromEntries(Object.entries({ ...inherited, ...own }).filter(([, value]) => value !== null));
}
