import { PosternError } from '../../base/errors.js';
import type { Queryable } from '../../storage/database.js';
import type { Actor } from '../people.js';

/**
 * A key cannot grant a permission that it lacks. Nor can it change, or be handed a link for, an account or a
 * group that has one, since that would be the same thing by another road. People are not limited so.
 */
export function requireReach({ kind, permissions: held = [] }: Actor, permissions: string[]): void {
  const lacking =
    kind === 'service' ? permissions.find((permission) => !held.includes(permission)) : undefined;
  if (lacking !== undefined) throw new PosternError('beyond_reach', { values: { permission: lacking } });
}

export async function requireReachOfGroups(db: Queryable, actor: Actor, groups: string[]): Promise<void> {
  if (actor.kind !== 'service' || groups.length === 0) return;
  const rows = await db.sql
    .selectFrom('group_permissions')
    .select('permission')
    .where('group_name', 'in', groups)
    .execute();
  requireReach(
    actor,
    rows.map(({ permission }) => permission),
  );
}
