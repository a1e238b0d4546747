import type { PathName } from '../../base/config/paths.js';
import type { Config } from '../../base/config/schema.js';
import type { Urls } from '../../base/urls.js';
import type { Outbox } from '../../mail/outbox.js';
import type { MailKind } from '../../mail/types.js';
import type { Transaction } from '../../storage/database.js';
import type { PersonRef } from '../people.js';
import type { Purpose, TokenData, Tokens } from '../tokens/tokens.js';

export interface Link {
  url: string;
  lifetimeMs: number;
}

interface Dependencies {
  config: Config;
  urls: Urls;
  tokens: Tokens;
  outbox: Outbox;
}

/** Turns one-time tokens into links, and mails them. */
export function createLinks({ config: { links }, urls, tokens, outbox }: Dependencies) {
  const kinds: Record<Purpose, { page: PathName; lifetimeMs: number }> = {
    setup: { page: 'setup', lifetimeMs: links.setupMs },
    signIn: { page: 'link', lifetimeMs: links.signInMs },
    recovery: { page: 'link', lifetimeMs: links.signInMs },
    reset: { page: 'resetPassword', lifetimeMs: links.resetMs },
    access: { page: 'participantLink', lifetimeMs: links.signInMs },
    accessRecovery: { page: 'participantLink', lifetimeMs: links.signInMs },
    confirmEmail: { page: 'confirmEmail', lifetimeMs: links.emailChangeMs },
  };

  async function issue(
    tx: Transaction,
    purpose: Purpose,
    owner: PersonRef | null,
    data: TokenData = {},
  ): Promise<Link> {
    const { page, lifetimeMs } = kinds[purpose];
    const token = await tokens.issue(tx, { purpose, owner, data }, lifetimeMs);
    return { url: urls.absolute(page, { token }), lifetimeMs };
  }

  async function mail(
    tx: Transaction,
    purpose: Purpose & MailKind,
    recipient: PersonRef & { email: string; name: string },
    data?: TokenData,
  ): Promise<void> {
    const link = await issue(tx, purpose, recipient, data);
    await outbox.enqueue(tx, { kind: purpose, to: recipient.email, name: recipient.name, link });
  }

  return { issue, mail };
}

export type Links = ReturnType<typeof createLinks>;
