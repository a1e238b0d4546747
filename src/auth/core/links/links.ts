import type { PathName } from '../../../base/config/paths.js';
import type { Config } from '../../../base/config/schema.js';
import { hashToken } from '../../../base/secrets.js';
import type { Urls } from '../../../base/urls.js';
import type { Outbox } from '../../../mail/outbox.js';
import type { MailFacts } from '../../../mail/types.js';
import type { Transaction } from '../../../storage/database.js';
import type { Actor, PersonRef } from '../people/people.js';
import type { Purpose, TokenData, Tokens } from '../tokens/tokens.js';

export interface Link {
  url: string;
  lifetimeMs: number;
}

export interface LinkOptions {
  data?: TokenData;
  /** Who made the link. Absent if its owner asked for it. */
  maker?: Actor | undefined;
  /** The language of the page on which its owner asked for it. */
  askedIn?: string | undefined;
}

/** Where one kind of link leads, and how long it lasts. */
export interface LinkPage {
  page: PathName;
  lifetimeMs: number;
}

interface Dependencies {
  config: Config;
  urls: Urls;
  tokens: Tokens;
  outbox: Outbox;
  waysIn: { mailedLinks: (LinkPage & { kind: Purpose })[] };
}

/** Turns one-time tokens into links, and mails them. */
export function createLinks({ config: { links }, urls, tokens, outbox, waysIn }: Dependencies) {
  const kinds: Partial<Record<Purpose, LinkPage>> = {
    ...Object.fromEntries(waysIn.mailedLinks.map((link) => [link.kind, link])),
    setup: { page: 'setup', lifetimeMs: links.setupMs },
    recovery: { page: 'link', lifetimeMs: links.signInMs },
    access: { page: 'participantLink', lifetimeMs: links.signInMs },
    accessRecovery: { page: 'participantLink', lifetimeMs: links.signInMs },
    confirmEmail: { page: 'confirmEmail', lifetimeMs: links.emailChangeMs },
  };

  async function make(
    tx: Transaction,
    purpose: Purpose,
    owner: PersonRef | null,
    { data = {}, maker }: LinkOptions,
  ) {
    const kind = kinds[purpose];
    if (kind === undefined) throw new Error(`No sign-in method has a link for ${purpose}`);
    const { page, lifetimeMs } = kind;
    const token = await tokens.issue(tx, { purpose, owner, data }, lifetimeMs, maker);
    return { link: { url: urls.absolute(page, { token }), lifetimeMs }, tokenHash: hashToken(token) };
  }

  /** A link that is returned to its maker to hand over, and is not mailed. */
  async function issue(
    tx: Transaction,
    purpose: Purpose,
    owner: PersonRef | null,
    maker?: Actor,
  ): Promise<Link> {
    return (await make(tx, purpose, owner, { maker })).link;
  }

  async function mail(
    tx: Transaction,
    purpose: Purpose,
    recipient: PersonRef & { email: string; name: string },
    about: Pick<MailFacts, 'kind' | 'values' | 'details'>,
    options: LinkOptions,
  ): Promise<void> {
    const { link, tokenHash } = await make(tx, purpose, recipient, options);
    const facts = { ...about, to: recipient.email, name: recipient.name, link };
    await outbox.enqueue(tx, facts, {
      ownerId: recipient.id,
      tokenHash,
      isAskedFor: !options.maker,
      askedIn: options.askedIn,
    });
  }

  return { issue, mail };
}

export type Links = ReturnType<typeof createLinks>;
