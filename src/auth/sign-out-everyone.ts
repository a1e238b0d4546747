import type { Actor } from './people.js';
import type { Services } from './services.js';

const PAGE_SIZE = 100;

/** Ends every session but one. It goes person by person, so each has an audit row and no lock is held for long. */
export async function signOutEveryone(
  { sessions, grants, accounts }: Services,
  actor: Actor,
  exceptId: string,
): Promise<void> {
  for (let isLastPage = false; !isLastPage; ) {
    // Always the first page, since what it held is gone by the next time.
    const { items, hasMore } = await sessions.list({ pageSize: PAGE_SIZE });
    const owners = new Map(items.filter(({ id }) => id !== exceptId).map(({ owner }) => [owner.id, owner]));
    for (const owner of owners.values()) await sessions.revokeAll(owner, actor, exceptId);
    isLastPage = !hasMore;
  }
  // An app's offline access outlasts the session that gave it, so its holder may not have been listed.
  for (const id of await grants.holders()) {
    const holder = await accounts.find(id);
    if (holder) await sessions.revokeAll(holder, actor, exceptId);
  }
}
