import type { Queryable, Transaction } from '../storage/database.js';
import { findAccount, lockAccount } from './accounts/queries.js';
import type { Labelled, PersonRef } from './people.js';

export interface Person extends Labelled {
  name: string;
}

export function findPerson(db: Queryable, { id }: PersonRef): Promise<Person | undefined> {
  return findAccount(db, id);
}

/**
 * Holds a person's row until the transaction ends, and returns them only if they may sign in. Whatever
 * touches someone's sessions or tokens locks the person first: then a sign-in cannot slip past a
 * simultaneous reset or disabling, and two transactions cannot deadlock over one person's rows.
 */
export async function lockActivePerson(tx: Transaction, { id }: PersonRef): Promise<Person | undefined> {
  const account = await lockAccount(tx, id);
  return account?.disabledAt === null ? account : undefined;
}
