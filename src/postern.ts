import { parseConfig } from './base/config/parse.js';
import type { Config } from './base/config/schema.js';
import { createLogger } from './base/log.js';
import type { Logger } from './base/logger.js';
import { createApp } from './web/app.js';
import { type Instance, wire } from './wiring.js';

async function announce({ config, log, services, wording }: Instance): Promise<void> {
  if (config.env === 'development') log.warn({}, 'DEV MODE: every mailed link is written to this log.');
  if (!services.outbox.hasTransport)
    log.info({}, 'No mail transport is set, so mail is held in the console.');
  const link = await services.setup.issueLink();
  if (link) {
    log.warn(
      {},
      `There is no administrator yet. Open ${link.url} within ${wording.duration(link.lifetimeMs)} to create one.`,
    );
  }
}

export async function createPostern({ logger, ...settings }: Partial<Config> & { logger?: Logger }) {
  const config = parseConfig(settings);
  const instance = await wire(config, { log: logger ?? (await createLogger(config.logLevel)) });
  try {
    const app = createApp(instance);
    await announce(instance);
    instance.startBackground();
    return {
      fetch: (request: Request, { clientAddress }: { clientAddress?: string } = {}) =>
        app.fetch(request, clientAddress),
      close: instance.close,
    };
  } catch (error) {
    await instance.close();
    throw error;
  }
}
