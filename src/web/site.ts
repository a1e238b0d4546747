import type { Clock } from '../base/clock.js';
import type { Config } from '../base/config/schema.js';
import type { Logger } from '../base/logger.js';
import type { Keys } from '../base/secrets.js';
import type { Urls } from '../base/urls.js';
import type { Wording } from '../base/wording.js';
import type { Wordings } from '../base/wordings.js';
import type { Metrics } from '../upkeep/metrics.js';
import type { Assets } from './assets.js';
import type { Services } from './services.js';

/** What every page of one instance shares. */
export interface Site {
  config: Config;
  clock: Clock;
  log: Logger;
  keys: Keys;
  urls: Urls;
  /** In one language. Routes are built once for each language in use, so they may keep it. */
  wording: Wording;
  wordings: Wordings;
  services: Services;
  /** Undefined unless they are switched on. */
  metrics: Metrics | undefined;
  assets: Assets;
}
