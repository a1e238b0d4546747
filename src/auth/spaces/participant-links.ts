import type { Clock } from '../../base/clock.js';
import { PosternError } from '../../base/errors.js';
import type { Database, Transaction } from '../../storage/database.js';
import type { Audit } from '../core/audit/audit.js';
import type { EmailProofs, LinkPreview } from '../core/links/email-proof.js';
import type { Link, LinkOptions, Links } from '../core/links/links.js';
import type { LinkRequest, LinkRequests } from '../core/links/requests.js';
import type { SignInLinks } from '../core/links/sign-in-links.js';
import type { Participant, SpaceRef } from '../core/people/participant.js';
import {
  confirmParticipant,
  lockParticipant,
  participationsOf,
  requireTakingPart,
  updateParticipant,
} from '../core/people/participant-queries.js';
import type { Actor, Browser, Requester } from '../core/people/people.js';
import type { FinishSignIn, NewSession } from '../core/sessions/finish-sign-in.js';
import { type Presented, requireOwner, type TokenData, type Tokens } from '../core/tokens/tokens.js';
import { releasePlaces } from './holds.js';
import { requireSpace } from './space-queries.js';

interface Dependencies {
  db: Database;
  clock: Clock;
  audit: Audit;
  tokens: Tokens;
  links: Links;
  linkRequests: LinkRequests;
  signInLinks: SignInLinks;
  emailProofs: EmailProofs;
  finishSignIn: FinishSignIn;
}

/** The links by which participants sign in. They have purposes of their own, so none works on an account's page. */
export function createParticipantLinks({
  db,
  clock,
  audit,
  tokens,
  links,
  linkRequests,
  signInLinks,
  emailProofs,
  finishSignIn,
}: Dependencies) {
  const presented = (token: string, requester: Requester): Presented => ({
    token,
    requester,
    purposes: ['access', 'accessRecovery'],
  });

  /** Call it with the participant locked. */
  async function mail(
    tx: Transaction,
    kind: 'welcome' | 'access',
    participant: Participant,
    options: LinkOptions,
  ): Promise<void> {
    const { name, slug, details } = await requireSpace(tx, participant.space.id);
    await links.mail(tx, 'access', participant, { kind, details, values: { space: name, slug } }, options);
  }

  /**
   * Mails a link for each space that an email address has joined, or for the one given. Returns the participants
   * who got one.
   */
  async function mailAccess(
    tx: Transaction,
    email: string,
    spaceId: string | undefined,
    data: TokenData,
    { language }: Pick<Requester, 'language'> = {},
  ): Promise<Participant[]> {
    const mailed: Participant[] = [];
    for (const { id } of await participationsOf(tx, email, spaceId)) {
      const participant = await lockParticipant(tx, id);
      if (participant?.withdrawnAt !== null) continue;
      await mail(tx, 'access', participant, { data, askedIn: language?.tag });
      mailed.push(participant);
    }
    return mailed;
  }

  function resend(id: string, actor: Actor): Promise<void> {
    return db.transaction(async (tx) => {
      const participant = await requireTakingPart(tx, id);
      await mail(tx, participant.confirmedAt === null ? 'welcome' : 'access', participant, { maker: actor });
      await audit.record(tx, { event: 'link.sent', actor, subject: participant, detail: { link: 'access' } });
    });
  }

  /**
   * A link for an organiser to hand over. It proves nothing about the email address, so it does not confirm the
   * registration.
   */
  function issueRecovery(id: string, actor: Actor): Promise<Link> {
    return db.transaction(async (tx) => {
      const participant = await requireTakingPart(tx, id);
      await audit.record(tx, { event: 'link.issued', actor, subject: participant });
      return links.issue(tx, 'accessRecovery', participant, actor);
    });
  }

  async function inspect(token: string, browser: Browser): Promise<LinkPreview & { person: Participant }> {
    const { person, purpose, wouldTakeOver } = await signInLinks.inspect(
      presented(token, browser.requester),
      browser,
    );
    if (person?.kind !== 'participant') throw new PosternError('link_unknown');
    return {
      person,
      wouldTakeOver,
      wouldClaim: purpose === 'access' && (await emailProofs.wouldClaim(person, browser)),
    };
  }

  /** The space that a link was for, even if the link is used or expired. */
  async function spaceOf(token: string, requester: Requester): Promise<SpaceRef | undefined> {
    const person = await tokens.holderOf(presented(token, requester));
    return person?.kind === 'participant' ? person.space : undefined;
  }

  function signIn(token: string, remember: boolean, browser: Browser): Promise<NewSession> {
    return signInLinks.redeem(presented(token, browser.requester), browser, async (tx, spent) => {
      const person = requireOwner(spent);
      const wasMailed = spent.purpose === 'access';
      const participant = await requireTakingPart(tx, person.id);
      // Until it is confirmed, a registration may have been typed by a stranger. When the owner of the email
      // address uses a link, the details that were submitted with that link replace it.
      if (participant.confirmedAt === null && spent.data.registration) {
        await updateParticipant(tx, { ...participant, ...spent.data.registration });
      }
      if (spent.data.registration) await releasePlaces(tx, { id: person.id });
      if (wasMailed) {
        await emailProofs.accept(tx, person, browser);
        await confirmParticipant(tx, person.id, clock());
      }
      return finishSignIn(tx, {
        person,
        method: wasMailed ? 'link' : 'recovery',
        remember,
        browser,
        returnTo: spent.data.returnTo,
      });
    });
  }

  return {
    mail,
    mailAccess,
    request: (request: Omit<LinkRequest, 'kind'>): Promise<void> =>
      linkRequests.submit({ ...request, kind: 'access' }),
    fulfil: async (
      tx: Transaction,
      { email, spaceId, returnTo, askedBy, requester }: LinkRequest,
    ): Promise<Participant | undefined> =>
      (await mailAccess(tx, email, spaceId, { returnTo, askedBy }, requester))[0],
    resend,
    issueRecovery,
    inspect,
    spaceOf,
    signIn,
  };
}

export type ParticipantLinks = ReturnType<typeof createParticipantLinks>;
