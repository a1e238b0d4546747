import type { Config } from '../../base/config/schema.js';
import { PosternError } from '../../base/errors.js';
import type { Emitter } from '../../base/events.js';
import { everyPage } from '../../base/paging.js';
import type { Outbox } from '../../mail/outbox.js';
import type { Database } from '../../storage/database.js';
import type { AppPasswords } from '../apps/passwords/app-passwords.js';
import type { Accounts } from '../core/accounts/accounts.js';
import type { Audit, AuditEntry } from '../core/audit/audit.js';
import type { CustomClaims } from '../core/claims/claims.js';
import { requireAccount } from '../core/people/account-queries.js';
import { changeDirectory } from '../core/people/directory.js';
import type { PosternEvents } from '../core/people/events.js';
import { languagesOf } from '../core/people/language.js';
import { refuseManaged } from '../core/people/managed.js';
import { type Actor, actorOf, type Requester } from '../core/people/people.js';
import type { AccountPrincipal, Authenticated } from '../core/people/principal.js';
import type { Sessions } from '../core/sessions/sessions.js';
import { requireLiveSession, type SessionStore } from '../core/sessions/store.js';
import type { TwoStep } from '../core/two-step/enrolment.js';
import type { WaysIn } from '../core/ways-in/ways-in.js';
import type { Consents } from '../oidc/consents.js';

interface Dependencies {
  db: Database;
  config: Config;
  audit: Audit;
  outbox: Outbox;
  events: Emitter<PosternEvents>;
  accounts: Accounts;
  appPasswords: AppPasswords;
  claims: CustomClaims;
  consents: Consents;
  sessions: Sessions;
  sessionStore: SessionStore;
  twoStep: TwoStep;
  waysIn: WaysIn;
}

/** Who else acted, and from where, is that other person's data. */
function ownPartOf({ at, event, actorKind, actorLabel, subjectLabel, clientAddress, userAgent }: AuditEntry) {
  const isOwn = actorKind === 'account' && actorLabel === subjectLabel;
  return { at, event, ...(isOwn && { clientAddress, userAgent }) };
}

/** What people may do about their own account, where `ownAccount` allows it. */
export function createOwnAccount(dependencies: Dependencies) {
  const {
    db,
    config,
    audit,
    outbox,
    events,
    accounts,
    appPasswords,
    claims,
    consents,
    sessions,
    sessionStore,
    twoStep,
    waysIn,
  } = dependencies;

  /** What is stored about an account, without its secrets. */
  async function dataOf(id: string, actor: Actor) {
    const account = await accounts.get(id);
    await audit.record(db, { event: 'account.downloaded', actor, subject: account });
    return {
      account,
      language: await languagesOf(db, account),
      claims: await claims.sentFor(account),
      credentials: await waysIn.describeCredentials(account),
      appPasswords: await appPasswords.of(id),
      twoStep: await twoStep.summarise(account),
      sessions: (await sessions.allOf(account)).map(({ owner: _owner, ...session }) => session),
      consents: await consents.of(id),
      activity: (await everyPage((query) => audit.list({ ...query, subjectId: id }))).map(ownPartOf),
    };
  }

  function download(principal: AccountPrincipal, requester: Requester): Promise<object> {
    if (!config.ownAccount.download) throw new PosternError('not_found');
    return dataOf(principal.id, actorOf(principal, requester));
  }

  /** Like any change to the directory, it is refused if it would leave no administrator. */
  function remove(
    { principal, session }: Authenticated<AccountPrincipal>,
    requester: Requester,
  ): Promise<void> {
    if (!config.ownAccount.delete) throw new PosternError('not_found');
    return changeDirectory(db, async (tx) => {
      const account = await requireAccount(tx, principal.id);
      await requireLiveSession(sessionStore, tx, session.id);
      // The next sync would make it again, without its second factor.
      refuseManaged(account);
      await accounts.erase(tx, account, actorOf(account, requester), 'own_request');
      const { email: to, name, emailVerified } = account;
      if (to && emailVerified)
        await outbox.enqueue(
          tx,
          { kind: 'accountDeleted', to, name },
          { ownerId: null, askedIn: requester.language?.tag },
        );
      tx.afterCommit(() => events.emit('accountDeleted', { account }));
    });
  }

  return { dataOf, download, remove };
}

export type OwnAccount = ReturnType<typeof createOwnAccount>;
