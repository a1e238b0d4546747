import type { Clock } from '../../base/clock.js';
import { hasCode, PosternError } from '../../base/errors.js';
import { hashToken, randomToken } from '../../base/secrets.js';
import type { Database, Queryable, Transaction } from '../../storage/database.js';
import type { Audit, AuditEvent } from '../audit/audit.js';
import { findPerson, lockActivePerson, type Person } from '../find-person.js';
import { type Client, ownerColumn, ownerOf, type PersonRef, visitor } from '../people.js';
import type { FlowPurpose } from './flows.js';
import { insertToken, spendToken } from './queries.js';

export type Purpose =
  'setup' | 'signIn' | 'recovery' | 'reset' | 'confirmEmail' | 'access' | 'accessRecovery';

export interface TokenData {
  /** Where to go after signing in. It was checked when the link was asked for. */
  returnTo?: string | undefined;
  /** The address being confirmed. */
  email?: string;
  /** What was typed in a repeated registration for a private space. */
  registration?: { name: string; answers: Record<string, string | boolean> } | undefined;
}

export interface Token {
  purpose: Purpose;
  owner: PersonRef | null;
  data: TokenData;
}

export interface Presented {
  token: string;
  /** The purposes that the page accepts. A token made for any other is unknown to it. */
  purposes: Purpose[];
  client: Client;
}

const SIGN_IN_PURPOSES: Purpose[] = ['signIn', 'recovery', 'access'];

/** One-time tokens: random, stored only as a hash, typed by purpose, and spent by one atomic statement. */
export function createTokens({ db, clock, audit }: { db: Database; clock: Clock; audit: Audit }) {
  async function issue(
    tx: Transaction,
    { purpose, owner, data }: Token,
    lifetimeMs: number,
  ): Promise<string> {
    const token = randomToken();
    await insertToken(tx, { hash: hashToken(token), purpose, owner, data, expiresAt: clock() + lifetimeMs });
    return token;
  }

  /** Marks a person's unspent tokens as used. With no owner, it takes those that have none. */
  async function revoke(
    tx: Transaction,
    owner: PersonRef | null,
    purposes?: (Purpose | FlowPurpose)[],
  ): Promise<void> {
    await tx.sql
      .updateTable('tokens')
      .set({ used_at: clock() })
      .where((eb) =>
        owner
          ? eb(ownerColumn(owner), '=', owner.id)
          : eb('account_id', 'is', null).and('participant_id', 'is', null),
      )
      .where((eb) => (purposes ? eb('purpose', 'in', purposes) : eb.lit(true)))
      .where('used_at', 'is', null)
      .where('expires_at', '>', clock())
      .execute();
  }

  function find(from: Queryable, { token, purposes }: Presented) {
    return from.sql
      .selectFrom('tokens')
      .selectAll()
      .where('hash', '=', hashToken(token))
      .where('purpose', 'in', purposes)
      .executeTakeFirst();
  }

  async function readUsable(from: Queryable, presented: Presented): Promise<Token> {
    const row = await find(from, presented);
    if (row === undefined) throw new PosternError('link_unknown');
    if (row.used_at !== null) throw new PosternError('link_used');
    if (row.expires_at <= clock()) throw new PosternError('link_expired');
    return { purpose: row.purpose as Purpose, owner: ownerOf(row), data: JSON.parse(row.data) };
  }

  /** Whose token it is or was, usable or not. */
  async function holderOf(presented: Presented): Promise<Person | undefined> {
    const row = await find(db, presented);
    const owner = row && ownerOf(row);
    return owner ? findPerson(db, owner) : undefined;
  }

  async function auditingRefusal<Result>(presented: Presented, work: Promise<Result>): Promise<Result> {
    try {
      return await work;
    } catch (error) {
      if (hasCode(error, 'link_unknown', 'link_used', 'link_expired')) {
        const isSignIn = presented.purposes.some((purpose) => SIGN_IN_PURPOSES.includes(purpose));
        const event: AuditEvent = isSignIn ? 'sign_in.failed' : 'link.refused';
        await audit.recordRepeatable({
          event,
          actor: visitor(presented.client),
          subject: await holderOf(presented),
          detail: { link: presented.purposes[0], reason: error.code },
        });
      }
      throw error;
    }
  }

  /** Says what a token is for and whose it is, without spending it. */
  function inspect(presented: Presented): Promise<Token & { person: Person | undefined }> {
    const read = async () => {
      const token = await readUsable(db, presented);
      return { ...token, person: token.owner ? await findPerson(db, token.owner) : undefined };
    };
    return auditingRefusal(presented, read());
  }

  /**
   * Spends a token and does `work` in one transaction: if the work is refused, the token is still good.
   * The owner's other tokens for the same page go with it, so of two mailed links only one is ever used.
   * `lockFirst` takes any lock that ranks above the owner's.
   */
  function redeem<Result>(
    presented: Presented,
    work: (tx: Transaction, token: Token) => Promise<Result>,
    lockFirst?: (tx: Transaction) => Promise<void>,
  ): Promise<Result> {
    const redemption = db.transaction(async (tx) => {
      await lockFirst?.(tx);
      const token = await readUsable(tx, presented);
      if (token.owner && !(await lockActivePerson(tx, token.owner))) throw new PosternError('link_used');
      if (!(await spendToken(tx, hashToken(presented.token), clock()))) throw new PosternError('link_used');
      if (token.owner) await revoke(tx, token.owner, presented.purposes);
      return work(tx, token);
    });
    return auditingRefusal(presented, redemption);
  }

  return { issue, revoke, holderOf, inspect, redeem };
}

export type Tokens = ReturnType<typeof createTokens>;

/** For purposes whose tokens always have an owner. */
export function requireOwner({ owner }: Token): PersonRef {
  if (owner === null) throw new PosternError('link_unknown');
  return owner;
}
