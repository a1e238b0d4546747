import type { Account } from './account.js';

/** One entry of the feed of accounts. */
export interface AccountChange {
  /** `existing` is no change: a feed that is read without a cursor starts by listing every account. */
  type: 'existing' | 'created' | 'changed' | 'disabled' | 'enabled' | 'removed';
  accountId: string;
  /** The account as it is now, which may be after later changes. Null if it has been removed. */
  account: Account | null;
}

export interface AccountChangesQuery {
  /** From the last answer. Without one, the feed lists every account and then goes on to their changes. */
  cursor?: string | null | undefined;
  /** The most entries in one answer, up to 1,000. 500 unless set. */
  limit?: number | undefined;
}

export interface AccountChanges {
  items: AccountChange[];
  /** Store it together with what you made of `items`, and send it next time. */
  cursor: string;
  hasMore: boolean;
}
