import { EVENT_NAMES } from '../auth/core/people/events.js';
import { isBuilding } from '../base/config/building.js';
import { parseConfig } from '../base/config/parse.js';
import type { Config } from '../base/config/schema.js';
import { cannotStart } from '../base/errors.js';
import { createLogger } from '../base/log.js';
import { coversSubdomains } from '../base/security-headers.js';
import { type Instance, type Parts, wire } from '../instance/wiring.js';
import { mailWarnings } from '../mail/transport.js';
import { applyAtStart } from '../upkeep/apply/at-start.js';
import { type App, createApp } from '../web/app.js';
import { authenticateForHost, guardForHost } from '../web/host-guard.js';
import { checker } from './arguments.js';
import { hostServices } from './host-services.js';
import type { PosternOptions } from './options.js';
import { hostHeaders } from './security-headers.js';
import { checkedPostern, optionsSignature } from './signatures.js';
import type { Postern } from './types.js';
import './worker-files.js';

async function announce({ config, log, services, wording, startMethods }: Instance): Promise<void> {
  if (config.env === 'development') log.warn({}, 'DEV MODE: every mailed link is written to this log.');
  if (!services.outbox.hasTransport)
    log.info({}, 'No mail transport is set, so mail is held in the console.');
  for (const warning of mailWarnings(config)) log.warn({}, warning);
  await startMethods();
  // PostgreSQL may be shared with instances that are running, and whose links someone is about to open.
  const link = await services.setup.issueLink({ keepEarlier: config.databaseUrl !== undefined });
  if (link) {
    log.warn(
      {},
      `There is no administrator yet. Open ${link.url} within ${wording.duration(link.lifetimeMs)} to create one.`,
    );
  }
}

/** A listener that will never be called is worth a warning, but no reason to keep the host app from starting. */
function listening({ events, log }: Instance): Postern['on'] {
  return (event, listener) => {
    if (!EVENT_NAMES.includes(event))
      log.warn({ event }, `on(): there is no such event. The events are ${EVENT_NAMES.join(', ')}.`);
    else if (!listener) log.warn({ event }, 'on(): the listener is missing.');
    return events.on(event, listener);
  };
}

/** The settings, of any depth, that the hand-written options lack. */
type Missing<Settings, Options> = {
  [Key in keyof Settings]-?: Key extends keyof Options
    ? Settings[Key] extends Record<string, unknown>
      ? Key extends 'messages'
        ? never
        : Missing<Settings[Key], NonNullable<Options[Key]>>
      : never
    : Key;
}[keyof Settings];
// Stops the build when a setting is added to the schema and not to PosternOptions.
true satisfies Missing<Omit<Config, 'listen'>, PosternOptions> extends never ? true : false;

/** Parts the options into the settings, which it checks, and the host app's own functions. */
export function readOptions({ logger: _logger, checkOldSystem, mail = {}, ...settings }: PosternOptions) {
  const { transport, templates, ...mailSettings } = mail;
  const config = parseConfig({ ...settings, mail: mailSettings });
  if (transport && (config.mail.smtpUrl ?? config.mail.resendApiKey)) {
    throw cannotStart('mail.transport is given as well as SMTP or Resend. Keep one.');
  }
  return { config, parts: { transport, templates, checkOldSystem } };
}

const checkOptions = checker('createPostern', optionsSignature);

/** Opens the database, migrates it and starts the background work. It reads no POSTERN_* variable. */
export async function createPostern(options: PosternOptions = {}): Promise<Postern> {
  checkOptions(options);
  const { config, parts } = readOptions(options);
  const log = options.logger ?? (await createLogger(config.logLevel));
  if (isBuilding()) {
    log.warn(
      {},
      'createPostern() is opening the database during a build. Use lazyPostern(), which waits for a request.',
    );
  }
  const { postern } = await openPostern(config, { ...parts, log }, { isFirst: true });
  return checkedPostern(postern);
}

interface Opened {
  postern: Postern;
  app: App;
}

/** Of a server's workers, only the first does what is due once for each start. */
export async function openPostern(config: Config, parts: Parts, turn: { isFirst: boolean }): Promise<Opened> {
  return startPostern(await wire(config, parts), turn);
}

/** It closes the instance if it fails. */
export async function startPostern(instance: Instance, { isFirst }: { isFirst: boolean }): Promise<Opened> {
  const { config, log } = instance;
  try {
    const app = await createApp(instance);
    const { site, fetch, handles } = app;
    await instance.claimStores();
    if (isFirst && config.apply) await applyAtStart(instance.apply, config.apply, log);
    if (isFirst) await announce(instance);
    // Finds the end of the feed, so that listeners hear of every change from here on.
    await instance.work.events();
    instance.startBackground();
    let closing: Promise<void> | undefined;
    const postern: Postern = {
      fetch: (request, connection) => fetch(request, connection?.clientAddress),
      handles,
      authenticate: (request, options) => authenticateForHost(site, request, options?.kind),
      guard: (request, rule, options) => guardForHost(site, request, rule, options || {}),
      url: instance.urls.absolute,
      securityHeaders: (options) =>
        hostHeaders({ isHttps: instance.urls.isHttps, includeSubDomains: coversSubdomains(config) }, options),
      on: listening(instance),
      close: () => (closing ??= instance.close()),
      ...hostServices(instance),
    };
    return { postern, app };
  } catch (error) {
    await instance.close();
    throw error;
  }
}
