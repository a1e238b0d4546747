import type { Services } from '../auth/services.js';
import type { Metrics } from '../auth/upkeep/metrics.js';
import type { Clock } from '../base/clock.js';
import type { Config } from '../base/config/schema.js';
import type { Logger } from '../base/logger.js';
import type { Keys } from '../base/secrets.js';
import type { Urls } from '../base/urls.js';
import type { Wording } from '../base/wording.js';
import type { Assets } from './assets.js';
import type { Clients } from './http/clients.js';
import type { Cookies } from './http/cookies.js';

/** What the web layer is given. */
export interface Core {
  config: Config;
  clock: Clock;
  log: Logger;
  keys: Keys;
  urls: Urls;
  wording: Wording;
  services: Services;
  /** Undefined unless they are switched on. */
  metrics: Metrics | undefined;
}

/** What every request to one instance shares. */
export interface Site extends Core {
  assets: Assets;
  clients: Clients;
  cookies: Cookies;
}
