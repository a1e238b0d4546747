import { randomUUID } from 'node:crypto';
import type { Clock } from '../../base/clock.js';
import type { Config } from '../../base/config/schema.js';
import { PosternError } from '../../base/errors.js';
import { everyPage, type ListQuery, type Page } from '../../base/paging.js';
import type { Database, Queryable, Transaction } from '../../storage/database.js';
import { changeDirectory } from '../accounts/directory.js';
import type { Audit } from '../audit/audit.js';
import type { Actor } from '../people.js';
import type { Principal } from '../principal.js';
import { mayEnter } from './admission.js';
import type { App, AppSettings, NewApp } from './app.js';
import { deleteApp, findAppBy, listApps, prepareAppByOrigin, saveApp } from './queries.js';
import { checkAppSettings } from './settings.js';

interface Dependencies {
  db: Database;
  clock: Clock;
  config: Config;
  audit: Audit;
}

const appSubject = ({ id, name }: App) => ({ id, label: name });

async function requireApp(db: Queryable, nameOrId: string): Promise<App> {
  const app = (await findAppBy(db, 'id', nameOrId)) ?? (await findAppBy(db, 'name_key', nameOrId));
  if (app === undefined) throw new PosternError('app_not_found');
  return app;
}

export function createApps({ db, clock, config, audit }: Dependencies) {
  const list = (query: ListQuery = {}): Promise<Page<App>> => listApps(db, query);

  /** The audit row holds every setting that differs from before, since each of them decides who gets in. */
  async function save(tx: Transaction, app: App, before: App | undefined, actor: Actor): Promise<App> {
    const isAnothers = async (column: 'name_key' | 'origin', value: string): Promise<boolean> =>
      ((await findAppBy(tx, column, value))?.id ?? app.id) !== app.id;
    if (await isAnothers('name_key', app.name)) throw new PosternError('name_taken', { field: 'name' });
    if (await isAnothers('origin', app.url)) throw new PosternError('origin_taken', { field: 'url' });
    await saveApp(tx, app);

    const { id: _id, createdAt: _createdAt, ...settings } = app;
    const changed = Object.entries(settings).filter(
      ([key, value]) => String(value) !== String(before?.[key as keyof AppSettings] ?? ''),
    );
    const detail = Object.fromEntries(changed.map(([key, value]) => [key, String(value) || '∅']));
    await audit.record(tx, {
      event: before ? 'app.updated' : 'app.created',
      actor,
      subject: appSubject(app),
      detail,
    });
    return app;
  }

  function add(app: NewApp, actor: Actor): Promise<App> {
    return changeDirectory(db, async (tx) =>
      save(
        tx,
        { id: randomUUID(), ...(await checkAppSettings(tx, config, app)), createdAt: clock() },
        undefined,
        actor,
      ),
    );
  }

  function update(nameOrId: string, changes: Partial<AppSettings>, actor: Actor): Promise<App> {
    return changeDirectory(db, async (tx) => {
      const before = await requireApp(tx, nameOrId);
      return save(tx, { ...before, ...(await checkAppSettings(tx, config, changes, before)) }, before, actor);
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
    atOrigin: prepareAppByOrigin(db),
    openTo: async (principal: Principal): Promise<App[]> =>
      (await everyPage(list)).filter((app) => mayEnter(app, principal)),
  };
}

export type Apps = ReturnType<typeof createApps>;
