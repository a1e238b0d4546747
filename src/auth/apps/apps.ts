import { randomUUID } from 'node:crypto';
import type { Clock } from '../../base/clock.js';
import type { Config } from '../../base/config/schema.js';
import { everyPage, type ListQuery, type Page } from '../../base/paging.js';
import type { Cache } from '../../storage/cache.js';
import type { Database } from '../../storage/database.js';
import type { Audit } from '../core/audit/audit.js';
import type { Account } from '../core/people/account.js';
import { changeDirectory } from '../core/people/directory.js';
import type { Actor } from '../core/people/people.js';
import type { Principal } from '../core/people/principal.js';
import { type AccountAccess, accessOf } from './account-access.js';
import { mayEnter } from './admission.js';
import type { App, AppSettings, NewApp, ProxiedApp } from './app.js';
import { endUnacceptedPasswords } from './passwords/ender.js';
import { deleteApp, findAppBy, listApps, prepareAppByOrigin } from './queries.js';
import { appSubject, register, requireApp, requireKind } from './register.js';
import { checkAppSettings } from './settings.js';

interface Dependencies {
  db: Database;
  cache: Cache;
  clock: Clock;
  config: Config;
  audit: Audit;
}

export function createApps({ db, cache, clock, config, audit }: Dependencies) {
  const list = (query: ListQuery = {}): Promise<Page<App>> => listApps(db, query);

  function add(app: NewApp, actor: Actor): Promise<ProxiedApp> {
    return changeDirectory(db, async (tx) =>
      register(
        tx,
        audit,
        { kind: 'proxy', id: randomUUID(), ...(await checkAppSettings(tx, config, app)), createdAt: clock() },
        undefined,
        actor,
      ),
    );
  }

  function update(nameOrId: string, changes: Partial<AppSettings>, actor: Actor): Promise<ProxiedApp> {
    return changeDirectory(db, async (tx) => {
      const before = await requireKind(tx, 'proxy', nameOrId);
      const app = { ...before, ...(await checkAppSettings(tx, config, changes, before)) };
      await register(tx, audit, app, before, actor);
      await endUnacceptedPasswords(tx, app);
      return app;
    });
  }

  function remove(nameOrId: string, actor: Actor): Promise<void> {
    return changeDirectory(db, async (tx) => {
      const app = await requireApp(tx, nameOrId);
      await deleteApp(tx, app.id);
      await audit.record(tx, { event: 'app.removed', actor, subject: appSubject(app) });
    });
  }

  return {
    add,
    update,
    remove,
    list,
    get: (nameOrId: string): Promise<App> => requireApp(db, nameOrId),
    getProxied: (nameOrId: string): Promise<ProxiedApp> => requireKind(db, 'proxy', nameOrId),
    withId: (id: string): Promise<App | undefined> => findAppBy(db, 'id', id),
    exist: async (): Promise<boolean> => (await list({ pageSize: 1 })).items.length > 0,
    atOrigin: prepareAppByOrigin(db, cache),
    accessOf: async (account: Account): Promise<AccountAccess[]> =>
      (await everyPage(list)).map((app) => accessOf(config, account, app)),
    openTo: async (principal: Principal): Promise<App[]> =>
      (await everyPage(list)).filter((app) => mayEnter(app, principal)),
  };
}

export type Apps = ReturnType<typeof createApps>;
