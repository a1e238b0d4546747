import type { Account } from '../core/people/account.js';
import type { SignInMethod } from '../core/people/principal.js';
import type { SecondFactor } from '../core/sessions/finish-sign-in.js';

export const CLAIMS_OF_SCOPE = {
  openid: ['sub', 'auth_time', 'amr'],
  profile: ['name', 'given_name', 'family_name', 'preferred_username'],
  email: ['email', 'email_verified'],
  groups: ['groups'],
};

export const SCOPES = ['openid', 'profile', 'email', 'groups', 'offline_access'] as const;
export type Scope = (typeof SCOPES)[number];

export function scopesIn(text: string): Scope[] {
  return SCOPES.filter((scope) => text.split(' ').includes(scope));
}

export function claimsOf({
  id,
  name,
  givenName,
  familyName,
  username,
  email,
  emailVerified,
  groups,
}: Account) {
  return {
    sub: id,
    groups,
    ...(name && { name }),
    ...(givenName && { given_name: givenName }),
    ...(familyName && { family_name: familyName }),
    ...(username && { preferred_username: username }),
    ...(email && { email, email_verified: emailVerified }),
  };
}

/** Sign-in methods name their own. RFC 8176 has no name for a one-time link, and `otp` would pass for a second factor. */
const AMR: Partial<Record<SecondFactor, string>> = {
  totp: 'otp',
  recoveryCode: 'otp',
  securityKey: 'pop',
  invite: 'link',
  signUp: 'link',
  reset: 'link',
  setup: 'link',
  recovery: 'link',
};

export function amrOf(
  amrByName: Record<string, string>,
  method: SignInMethod,
  secondFactor: SecondFactor | null,
): string[] {
  const amr = (name: SecondFactor): string => amrByName[name] ?? AMR[name] ?? name;
  return secondFactor ? [...new Set([amr(method), amr(secondFactor), 'mfa'])] : [amr(method)];
}
