import { randomUUID } from 'node:crypto';
import type { Queryable, Transaction } from '../../../storage/database.js';
import type { PasskeysTable } from '../../../storage/tables.js';
import { ownerColumn, type PersonRef } from '../../core/people/people.js';
import type { PasskeyCredential } from './types.js';

/** A security key only ever stands in for a code, after a first step. A passkey signs in by itself. */
export type Kind = 'passkey' | 'securityKey';

export interface Passkey {
  id: string;
  kind: Kind;
  owner: PersonRef;
  /** The host that it was made for. It works nowhere else. */
  rpId: string;
  name: string;
  credential: PasskeyCredential;
  /** Whether it verified its user when it was added. If not, whoever finds it could give it its first PIN. */
  isVerifying: boolean;
  createdAt: number;
  lastUsedAt: number | null;
}

/** An authenticator stores one credential for each user handle, so a key with the passkey's handle would replace it. */
export const userHandleOf = (ownerId: string, kind: Kind): string =>
  kind === 'passkey' ? ownerId : `key:${ownerId}`;

function toPasskey(row: PasskeysTable): Passkey {
  const ownerId = row.account_id ?? row.participant_id ?? '';
  const kind = row.is_second_step_only === 1 ? 'securityKey' : 'passkey';
  return {
    id: row.id,
    kind,
    owner: { kind: row.account_id === null ? 'participant' : 'account', id: ownerId },
    rpId: row.rp_id,
    name: row.name,
    credential: {
      id: row.credential_id,
      userId: userHandleOf(ownerId, kind),
      publicKey: row.public_key,
      counter: row.counter,
      transports: JSON.parse(row.transports),
    },
    isVerifying: row.is_verifying === 1,
    createdAt: row.created_at,
    lastUsedAt: row.last_used_at,
  };
}

/** Of both kinds. */
export async function credentialsOf(db: Queryable, owner: PersonRef): Promise<Passkey[]> {
  const rows = await db.sql
    .selectFrom('passkeys')
    .selectAll()
    .where(ownerColumn(owner), '=', owner.id)
    .orderBy('created_at')
    .orderBy('id')
    .execute();
  return rows.map(toPasskey);
}

export async function passkeysOf(
  db: Queryable,
  owner: PersonRef,
  kind: Kind = 'passkey',
): Promise<Passkey[]> {
  return (await credentialsOf(db, owner)).filter((one) => one.kind === kind);
}

/** For signing in, so it never finds a security key. */
export async function findByCredential(db: Queryable, credentialId: string): Promise<Passkey | undefined> {
  const row = await db.sql
    .selectFrom('passkeys')
    .selectAll()
    .where('credential_id', '=', credentialId)
    .where('is_second_step_only', '=', 0)
    .executeTakeFirst();
  return row && toPasskey(row);
}

/** False if the credential is stored already, whoever's it is. The first one stays as it was. */
export async function insertPasskey(
  tx: Transaction,
  passkey: Omit<Passkey, 'id' | 'lastUsedAt'>,
): Promise<boolean> {
  const { owner, credential } = passkey;
  const { numInsertedOrUpdatedRows } = await tx.sql
    .insertInto('passkeys')
    .values({
      id: randomUUID(),
      [ownerColumn(owner)]: owner.id,
      rp_id: passkey.rpId,
      credential_id: credential.id,
      public_key: credential.publicKey,
      counter: credential.counter,
      transports: JSON.stringify(credential.transports),
      is_verifying: Number(passkey.isVerifying),
      is_second_step_only: Number(passkey.kind === 'securityKey'),
      name: passkey.name,
      created_at: passkey.createdAt,
    })
    .onConflict((conflict) => conflict.column('credential_id').doNothing())
    .executeTakeFirstOrThrow();
  return numInsertedOrUpdatedRows === 1n;
}

export async function updatePasskey(
  tx: Transaction,
  id: string,
  changes: Partial<Pick<PasskeysTable, 'name' | 'counter' | 'last_used_at'>>,
): Promise<void> {
  await tx.sql.updateTable('passkeys').set(changes).where('id', '=', id).execute();
}

export async function deletePasskey(tx: Transaction, id: string): Promise<void> {
  await tx.sql.deleteFrom('passkeys').where('id', '=', id).execute();
}

export async function deletePasskeysOf(tx: Transaction, owner: PersonRef): Promise<void> {
  await tx.sql.deleteFrom('passkeys').where(ownerColumn(owner), '=', owner.id).execute();
}

export async function hostsOtherThan(db: Queryable, rpId: string): Promise<string[]> {
  const rows = await db.sql
    .selectFrom('passkeys')
    .select('rp_id')
    .distinct()
    .where('rp_id', '<>', rpId)
    .execute();
  return rows.map((row) => row.rp_id);
}
