import type { Generated } from 'kysely';

type ChangeType = 'created' | 'changed' | 'disabled' | 'enabled' | 'removed';

/** Written by triggers, and emptied into the feed. */
export interface AccountNotesTable {
  id: Generated<number>;
  /** An account's id, or for the type `group` the name of a group whose members have all changed. */
  subject: string;
  type: ChangeType | 'group';
}

export interface AccountFeedTable {
  position: number;
  stamp: string;
  account_id: string;
  type: ChangeType | 'start';
}
