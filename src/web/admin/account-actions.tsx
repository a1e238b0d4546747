import type { Child } from 'hono/jsx';
import type { Account } from '../../auth/accounts/account.js';
import { type Actor, actorOf, labelOf } from '../../auth/people.js';
import type { KeysUnder } from '../../base/messages/catalogue.js';
import { admin, recent } from '../http/guards.js';
import { redirect } from '../http/responses.js';
import { form, type Route } from '../http/routes.js';
import type { Site } from '../site.js';
import { QuestionPage } from '../ui/question.js';
import { OneTimeLinkPage } from './one-time-link.js';

type Words =
  'sendLink' | 'sendReset' | 'oneTimeLink' | 'unlock' | 'signOut' | 'disable' | 'enable' | 'remove';

interface Action {
  words: Words;
  isDestructive?: boolean;
  /** With `done`, it goes back to the account with that notice. Without, it returns the page to show. */
  run(account: Account, actor: Actor): Promise<unknown>;
  done?: KeysUnder<'done.'>;
}

/** What an administrator can do to one account. Each has a page that asks. */
export function accountActionRoutes({ config, services, urls, wording: { t } }: Site): Route[] {
  const { accounts, accountLinks, lockouts, outbox, sessions } = services;
  const base = `${config.paths.admin}/accounts`;
  const pageOf = ({ id }: Account): string => `${urls.prefix}${base}/${id}`;
  const mailed = outbox.hasTransport ? 'linkSent' : 'linkHeld';

  const actions: Record<string, Action> = {
    'send-link': {
      words: 'sendLink',
      run: ({ id }, actor) => accountLinks.send(id, 'signIn', actor),
      done: mailed,
    },
    'send-reset': {
      words: 'sendReset',
      run: ({ id }, actor) => accountLinks.send(id, 'reset', actor),
      done: mailed,
    },
    link: {
      words: 'oneTimeLink',
      run: async (account, actor) => (
        <OneTimeLinkPage
          link={await accountLinks.issueRecovery(account.id, actor)}
          who={labelOf(account)}
          backHref={pageOf(account)}
        />
      ),
    },
    unlock: { words: 'unlock', run: ({ id }, actor) => lockouts.unlock(id, actor), done: 'unlocked' },
    'sign-out': { words: 'signOut', isDestructive: true, run: sessions.revokeAll, done: 'sessionsRevoked' },
    disable: {
      words: 'disable',
      isDestructive: true,
      run: ({ id }, actor) => accounts.disable(id, actor),
      done: 'disabled',
    },
    enable: { words: 'enable', run: ({ id }, actor) => accounts.enable(id, actor), done: 'enabled' },
    remove: {
      words: 'remove',
      isDestructive: true,
      run: ({ id }, actor) => accounts.remove(id, actor),
      done: 'accountRemoved',
    },
  };

  return Object.entries(actions).flatMap(([slug, { words, isDestructive, run, done }]) =>
    form(`${base}/{id}/${slug}`, recent(admin), {
      async show(visit) {
        const account = await accounts.get(visit.param('id'));
        const lead = t(`accounts.${words}.lead`, { who: labelOf(account) });
        return (
          <QuestionPage
            title={t(`accounts.${words}`)}
            lead={lead}
            isDestructive={isDestructive}
            cancelHref={pageOf(account)}
          />
        );
      },
      async submit(visit, { principal }) {
        const account = await accounts.get(visit.param('id'));
        const result = await run(account, actorOf(principal, visit.client));
        if (done === undefined) return result as Child;
        return redirect(visit, done === 'accountRemoved' ? urls.prefix + base : pageOf(account), done);
      },
    }),
  );
}
