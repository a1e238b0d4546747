import type { AccessRule, Principal } from './principal.js';

/** Each condition can be met by one kind of principal only, and every other kind fails it. */
export function satisfies(principal: Principal, { kinds, permission, space }: AccessRule): boolean {
  if (!kinds.includes(principal.kind)) return false;
  if (
    permission !== undefined &&
    !(principal.kind === 'account' && principal.permissions.includes(permission))
  ) {
    return false;
  }
  if (space === undefined) return true;
  return (
    principal.kind === 'participant' &&
    [principal.space.slug, principal.space.id].includes(space.toLowerCase())
  );
}
