import { createAnnouncer } from '../auth/core/accounts/announcer.js';
import type { Fulfil } from '../auth/core/links/requests.js';
import { followAdminSetting } from '../auth/core/two-step/admin-setting.js';
import type { PasswordContext } from '../auth/methods/password/rules.js';
import { createDeliverLogouts } from '../auth/oidc/logouts.js';
import { openLiveSettings } from '../auth/settings/live.js';
import type { Clock } from '../base/clock.js';
import type { Config } from '../base/config/schema.js';
import type { Logger } from '../base/logger.js';
import { createUrls } from '../base/urls.js';
import { createWording } from '../base/wording.js';
import { createWordings } from '../base/wordings.js';
import { createAdoption } from '../importing/adoption.js';
import type { CheckOldSystem } from '../importing/old-system.js';
import { createCourier } from '../mail/courier.js';
import { adaptHostTransport } from '../mail/host-transport.js';
import { openTransport } from '../mail/transport.js';
import type { MailKind, MailTemplate, MailTransport } from '../mail/types.js';
import { loadKeys, watchSecret } from '../storage/master-secret.js';
import { openDatabase, openInMemory } from '../storage/open.js';
import type { ApplyOptions, ApplyReport } from '../upkeep/apply/apply.js';
import { createBackground } from './background.js';
import { createCore } from './core.js';
import { loadMethods, runMethods } from './running-methods.js';
import { createServices } from './services.js';
import { openStores } from './stores.js';

/** What an instance takes besides its settings. */
export interface Parts {
  log: Logger;
  clock?: Clock;
  isInMemory?: boolean;
  transport?: MailTransport | undefined;
  templates?: Partial<Record<MailKind, MailTemplate>> | undefined;
  checkOldSystem?: CheckOldSystem | undefined;
}

/** Opens storage, then builds the core, the sign-in methods, the features and the background work, in that order. */
export async function wire(given: Config, { log, clock = Date.now, templates = {}, ...parts }: Parts) {
  const methods = await loadMethods();
  const givenTransport = parts.transport
    ? adaptHostTransport(parts.transport)
    : await openTransport(given, clock);
  const db = parts.isInMemory
    ? await openInMemory(clock)
    : await openDatabase(given, clock, (message) => log.warn({}, message));
  const abandon = async (error: unknown): Promise<never> => {
    await db.close();
    throw error;
  };
  const keys = await loadKeys(db, given, log).catch(abandon);
  const live = await openLiveSettings({ db, keys, clock, log, given, givenTransport }).catch(abandon);
  const { config } = live;
  const transport = () => live.inForce().transport;
  const stores = await openStores({ db, clock, config, log }).catch(abandon);
  const wordings = createWordings(config, live.locks.has('locale'));
  const base = {
    wordings,
    config,
    clock,
    log,
    db,
    keys,
    urls: createUrls(config),
    wording: createWording(config),
  };
  const background = createBackground(base);

  const metrics = config.metrics.enabled ? (await import('./worker-metrics.js')).openMetrics() : undefined;
  const core = createCore(base, {
    methods,
    stores,
    background,
    metrics,
    templates,
    hasTransport: () => transport() !== null,
  });
  // Whether a session counts depends on settings too, such as two-step sign-in for administrators.
  live.onChange(core.cache.clear);
  const { checkOldSystem } = parts;
  // Every method gets this. Passwords need more of it than the contract promises, and the type checks that.
  const context: PasswordContext = {
    ...core,
    adoption: checkOldSystem && createAdoption({ ...core, checkOldSystem }),
  };
  const running = runMethods(methods, context);
  const services = createServices({ ...core, live }, running, stores.check);
  const { accountLinks, participantLinks, clientApps, signingKeys } = services;

  const courier = createCourier({ ...base, transport, wakeAfter: background.wakeMail });
  const fulfil: Fulfil = async (tx, { kind, ...request }) => {
    if (kind === 'signUp') return services.signUpRequests.fulfil(tx, { kind, ...request });
    if (kind === 'access') return participantLinks.fulfil(tx, { kind, ...request });
    const account = await accountLinks.fulfil(tx, { kind, ...request });
    if (account) return account;
    // A guest who asks on the accounts' pages gets their own links, having no password to reset. The page that they
    // were headed for is an account's.
    return participantLinks.fulfil(tx, { ...request, kind: 'access', returnTo: undefined });
  };
  const followTwoStep = followAdminSetting(core);
  const work = {
    requests: (stopping?: AbortSignal): Promise<void> => core.linkRequests.drain(fulfil, stopping),
    events: createAnnouncer(core),
    mail: courier.deliverDue,
    settings: (): Promise<void> => live.refresh().then(followTwoStep),
    logouts: createDeliverLogouts({ ...base, clientApps, signingKeys }),
    cleanup: services.cleanUp,
    secret: watchSecret(db, keys),
    location: stores.renew,
    methods: running.work,
  };

  return {
    ...base,
    core,
    services,
    metrics,
    methods,
    events: core.events,
    work,
    wakeEvents: background.wakeEvents,
    /** Call it once for each start of a server, however many workers that has. */
    startMethods: running.start,
    async apply(file: string, options: ApplyOptions): Promise<ApplyReport> {
      return (await import('../upkeep/apply/apply.js')).applyFile(core, file, options);
    },
    /** For a server that is starting. */
    async claimStores(): Promise<void> {
      await stores.claim();
      await followTwoStep();
    },
    /** Commands leave this alone: what they queue is picked up by the server. */
    startBackground: (): void => background.start(work),
    async close(): Promise<void> {
      await background.stop();
      await core.strength.close();
      await core.hasher.close();
      await core.costlyHashes.close();
      stores.close();
      await db.close();
    },
  };
}

export type Instance = Awaited<ReturnType<typeof wire>>;
