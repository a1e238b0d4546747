import type { Clock } from '../../../base/clock.js';
import type { Config } from '../../../base/config/schema.js';
import { PosternError } from '../../../base/errors.js';
import { requireText } from '../../../base/text.js';
import type { Outbox } from '../../../mail/outbox.js';
import type { Database, Queryable, Transaction } from '../../../storage/database.js';
import type { Audit } from '../../core/audit/audit.js';
import type { EndAccess } from '../../core/ending/end-access.js';
import { lockActivePerson } from '../../core/people/find-person.js';
import {
  type Actor,
  actorOf,
  type Browser,
  type Labelled,
  labelOf,
  type PersonRef,
} from '../../core/people/people.js';
import type { Authenticated, PersonPrincipal } from '../../core/people/principal.js';
import { twoStepStatus } from '../../core/people/two-step-policy.js';
import { requireLiveSession, type SessionStore } from '../../core/sessions/store.js';
import type { WaysIn } from '../../core/ways-in/ways-in.js';
import { type Ceremonies, type Challenge, type PasskeyAnswer, rpIdOf } from './ceremonies.js';
import * as queries from './queries.js';
import type { PasskeyCredential } from './types.js';

const MAX_PER_PERSON = 20;

interface Dependencies {
  db: Database;
  clock: Clock;
  config: Config;
  audit: Audit;
  outbox: Outbox;
  endAccess: EndAccess;
  ceremonies: Ceremonies;
  sessionStore: SessionStore;
  waysIn: WaysIn;
}

const WORDS = {
  passkey: {
    event: 'passkey',
    mail: 'passkeyAdded',
    exists: 'passkey_exists',
    notFound: 'passkey_not_found',
  },
  securityKey: {
    event: 'security_key',
    mail: 'securityKeyAdded',
    exists: 'security_key_exists',
    notFound: 'security_key_not_found',
  },
} as const;

const requireName = (typed: string): string =>
  requireText(typed, { field: 'name', maxLength: 100, required: true });

function refuseIfFull(existing: unknown[]): void {
  if (existing.length >= MAX_PER_PERSON)
    throw new PosternError('too_many', { values: { max: MAX_PER_PERSON } });
}

/** A person's passkeys, or their security keys. Each is reached through its owner, so nobody can name someone else's. */
export function createPasskeys(
  { db, clock, config, audit, outbox, endAccess, ceremonies, sessionStore, waysIn }: Dependencies,
  kind: queries.Kind = 'passkey',
) {
  const rpId = rpIdOf(config);
  const words = WORDS[kind];
  const of = (owner: PersonRef, from: Queryable = db) => queries.passkeysOf(from, owner, kind);

  /** A key is an addition to the authenticator app, so switching keys off neither locks anyone out nor lets anyone in. */
  async function requireMayAdd(owner: PersonPrincipal, from: Queryable = db): Promise<void> {
    if (kind === 'passkey') return;
    if (owner.kind !== 'account' || !(await twoStepStatus(from, config, owner)).isEnrolled)
      throw new PosternError('two_step_not_enrolled');
  }

  async function get(owner: PersonRef, id: string, from: Queryable = db): Promise<queries.Passkey> {
    const passkey = (await of(owner, from)).find((one) => one.id === id);
    if (passkey === undefined) throw new PosternError(words.notFound);
    return passkey;
  }

  /** The name is checked now as well, so that the authenticator makes nothing that would then be refused. */
  async function beginAdding(
    { principal }: Authenticated,
    typedName: string,
    browser: Browser,
  ): Promise<Challenge> {
    requireName(typedName);
    await requireMayAdd(principal);
    const existing = await of(principal);
    refuseIfFull(existing);
    // One address may have a passkey for an account and one for each space, so the picker has to tell them apart.
    const name =
      principal.kind === 'participant' ? `${principal.email} (${principal.space.name})` : labelOf(principal);
    const user = {
      id: queries.userHandleOf(principal.id, kind),
      name,
      displayName: principal.kind === 'participant' ? name : principal.name,
    };
    return ceremonies.beginCreation({ user, exclude: existing.map(({ credential }) => credential) }, browser);
  }

  /** Call it with the owner locked. */
  async function store(
    tx: Transaction,
    owner: Labelled,
    { credential, userVerified }: { credential: PasskeyCredential; userVerified: boolean },
    typedName: string,
    actor: Actor,
  ): Promise<void> {
    const name = requireName(typedName);
    refuseIfFull(await of(owner, tx));
    if (
      !(await queries.insertPasskey(tx, {
        kind,
        owner,
        rpId,
        credential,
        isVerifying: userVerified,
        name,
        createdAt: clock(),
      }))
    ) {
      throw new PosternError(words.exists);
    }
    await audit.record(tx, {
      event: `${words.event}.added`,
      actor,
      subject: owner,
      detail: { passkey: name },
    });
  }

  async function add(
    { principal, session }: Authenticated,
    name: string,
    answer: PasskeyAnswer,
  ): Promise<void> {
    const made = await ceremonies.completeCreation(queries.userHandleOf(principal.id, kind), answer);
    await db.transaction(async (tx) => {
      await lockActivePerson(tx, principal);
      await requireLiveSession(sessionStore, tx, session.id);
      await requireMayAdd(principal, tx);
      await store(tx, principal, made, name, actorOf(principal, answer.browser.requester));
      await outbox.notify(tx, words.mail, principal);
    });
  }

  function rename(owner: Labelled, id: string, typed: string, actor: Actor): Promise<void> {
    return db.transaction(async (tx) => {
      const [before, name] = [await get(owner, id, tx), requireName(typed)];
      await queries.updatePasskey(tx, id, { name });
      await audit.record(tx, {
        event: `${words.event}.renamed`,
        actor,
        subject: owner,
        detail: { passkey: `${before.name} → ${name}` },
      });
    });
  }

  /** It may have been stolen, so every session but the one that removes it ends too. */
  function remove(owner: Labelled, id: string, actor: Actor, keepSessionId?: string): Promise<void> {
    return db.transaction(async (tx) => {
      await lockActivePerson(tx, owner);
      const { name } = await get(owner, id, tx);
      await waysIn.keepingOwn(tx, actor, () => queries.deletePasskey(tx, id));
      await endAccess(tx, owner, 'credentialRemoved', keepSessionId);
      await audit.record(tx, {
        event: `${words.event}.removed`,
        actor,
        subject: owner,
        detail: { passkey: name },
      });
    });
  }

  return {
    get,
    requireMayAdd,
    beginAdding,
    store,
    add,
    rename,
    remove,
    of,
  };
}

export type Passkeys = ReturnType<typeof createPasskeys>;
