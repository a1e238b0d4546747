import { randomUUID } from 'node:crypto';
import type { Clock } from '../../base/clock.js';
import { hasCode, PosternError } from '../../base/errors.js';
import type { Emitter } from '../../base/events.js';
import { requireEmail } from '../../base/identifiers.js';
import type { Database, Queryable, Transaction } from '../../storage/database.js';
import type { Audit } from '../core/audit/audit.js';
import type { PosternEvents } from '../core/people/events.js';
import { noteLanguage } from '../core/people/language.js';
import type { Participant } from '../core/people/participant.js';
import { insertParticipant, participationsOf } from '../core/people/participant-queries.js';
import { type Actor, type Requester, visitor } from '../core/people/people.js';
import type { Limits } from '../core/throttle/limits.js';
import type { Throttle } from '../core/throttle/throttle.js';
import type { TokenData } from '../core/tokens/tokens.js';
import { checkAnswers, requireGuestName } from './fields.js';
import { heldPlaces, holdPlace } from './holds.js';
import type { ParticipantLinks } from './participant-links.js';
import type { Registration, Space } from './space.js';
import { lockSpace } from './space-queries.js';

/** What a guest's link remembers of the browser in which they registered. */
type Asking = Pick<TokenData, 'returnTo' | 'askedBy'>;

interface Dependencies {
  db: Database;
  clock: Clock;
  audit: Audit;
  events: Emitter<PosternEvents>;
  limits: Limits;
  throttle: Throttle;
  participantLinks: ParticipantLinks;
}

/** Why a space cannot take a newcomer now, if it cannot. */
function obstacleTo({ state, capacity, participantCount }: Space): PosternError | undefined {
  if (state !== 'open') return new PosternError('space_not_open');
  return capacity !== null && participantCount >= capacity ? new PosternError('space_full') : undefined;
}

export function createRegistrations({
  db,
  clock,
  audit,
  events,
  limits,
  throttle,
  participantLinks,
}: Dependencies) {
  function draft(
    { id, slug, name, fields }: Space,
    typed: Registration,
    emailVerified: boolean,
  ): Participant {
    return {
      kind: 'participant',
      id: randomUUID(),
      space: { id, slug, name },
      name: requireGuestName(typed.name),
      email: requireEmail(typed.email),
      emailVerified,
      answers: checkAnswers(fields, typed.answers ?? {}),
      createdAt: clock(),
      confirmedAt: null,
      lastSignInAt: null,
      withdrawnAt: null,
    };
  }

  /** Call it with the space locked. The participant, the token and the mail exist together or not at all. */
  async function admit(
    tx: Transaction,
    space: Space,
    newcomer: Participant,
    actor: Actor,
    asking: Asking = {},
  ): Promise<void> {
    const [existing] = await participationsOf(tx, newcomer.email, space.id);
    const obstacle = obstacleTo(space);
    if (existing && space.state === 'open') throw new PosternError('already_registered');
    if (obstacle) throw obstacle;
    await insertParticipant(tx, newcomer);
    if (actor.kind === 'visitor') await noteLanguage(tx, newcomer, actor.requester ?? {});
    await participantLinks.mail(tx, 'welcome', newcomer, {
      data: asking,
      maker: actor.kind === 'visitor' ? undefined : actor,
    });
    await audit.record(tx, { event: 'participant.registered', actor, subject: newcomer });
    tx.afterCommit(() => events.emit('registered', { participant: newcomer }));
  }

  /** Refuses as a visitor's registration would now. A visitor never learns the true count of a private space. */
  async function requireRoom(space: Space, from: Queryable = db): Promise<void> {
    const held = space.isPrivate ? await heldPlaces(from, space.id) : 0;
    const obstacle = obstacleTo({ ...space, participantCount: space.participantCount + held });
    if (obstacle) throw obstacle;
  }

  /**
   * A private space answers a known email address exactly as it would a new one: full if it is full, else with a
   * mail.
   */
  async function admitDiscreetly(
    tx: Transaction,
    space: Space,
    newcomer: Participant,
    actor: Actor,
    asking: Asking = {},
  ): Promise<void> {
    await requireRoom(space, tx);
    const { email, name, answers } = newcomer;
    const [existing] = await participantLinks.mailAccess(
      tx,
      email,
      space.id,
      {
        ...asking,
        registration: { name, answers },
      },
      actor.requester,
    );
    if (existing === undefined) return admit(tx, space, newcomer, actor, asking);
    await holdPlace(tx, existing.id);
    await audit.record(tx, {
      event: 'link.requested',
      actor,
      subject: existing,
      detail: { link: 'access', mailed: true },
    });
  }

  /** A guest registers. */
  async function register(
    known: Space,
    typed: Registration,
    requester: Requester,
    asking: Asking = {},
  ): Promise<void> {
    if (known.state !== 'open') throw new PosternError('space_not_open');
    const newcomer = draft(known, typed, false);
    const actor = visitor(requester);
    try {
      await throttle.take([
        ...limits.registrationsPerClient(known, requester.address),
        ...(known.isPrivate ? limits.linksPerEmail(`register:${known.id}`, newcomer.email) : []),
      ]);
      await db.transaction(async (tx) => {
        const space = await lockSpace(tx, known.id);
        await (space.isPrivate ? admitDiscreetly : admit)(tx, space, newcomer, actor, asking);
      });
    } catch (error) {
      if (hasCode(error, 'rate_limited', 'already_registered', 'space_not_open', 'space_full')) {
        const detail = { space: known.slug, reason: error.code };
        const refusal = {
          event: 'participant.refused',
          actor,
          subject: { label: newcomer.email },
          detail,
        } as const;
        // The rate limit bounds the other refusals, so each gets its own audit row. Rate-limited ones share a row.
        await (error.code === 'rate_limited' ? audit.recordRepeatable(refusal) : audit.record(db, refusal));
      }
      throw error;
    }
  }

  /**
   * A trusted caller registers someone: there is no rate limit, and the caller is told if the person has already
   * joined.
   */
  function add(known: Space, typed: Registration, actor: Actor): Promise<Participant> {
    return db.transaction(async (tx) => {
      const space = await lockSpace(tx, known.id);
      const newcomer = draft(space, typed, true);
      await admit(tx, space, newcomer, actor);
      return newcomer;
    });
  }

  return {
    requireRoom,
    register,
    add,
    heldPlaces: async ({ id, isPrivate, capacity }: Space): Promise<number> =>
      isPrivate && capacity !== null ? heldPlaces(db, id) : 0,
  };
}

export type Registrations = ReturnType<typeof createRegistrations>;
