import { carryAppPasswordsOver } from '../auth/apps/passwords/ender.js';
import { createAccounts } from '../auth/core/accounts/accounts.js';
import { createNewcomers } from '../auth/core/accounts/newcomers.js';
import { createAudit } from '../auth/core/audit/audit.js';
import { createClaims } from '../auth/core/claims/claims.js';
import { createAccessEnding } from '../auth/core/ending/end-access.js';
import { createWriteGroup } from '../auth/core/groups/write-group.js';
import { createEmailProofs } from '../auth/core/links/email-proof.js';
import { createLinks } from '../auth/core/links/links.js';
import { createLinkRequests } from '../auth/core/links/requests.js';
import { createSignInLinks } from '../auth/core/links/sign-in-links.js';
import type { PosternEvents } from '../auth/core/people/events.js';
import { createPersonalLanguages } from '../auth/core/people/language.js';
import { createFinishSignIn } from '../auth/core/sessions/finish-sign-in.js';
import { createNewBrowsers } from '../auth/core/sessions/new-browsers.js';
import { createSignedTokens } from '../auth/core/sessions/signed-tokens.js';
import { announcingEndings } from '../auth/core/sessions/store.js';
import { createLimits } from '../auth/core/throttle/limits.js';
import { createLockouts } from '../auth/core/throttle/lockouts.js';
import { createThrottle } from '../auth/core/throttle/throttle.js';
import { createFlows } from '../auth/core/tokens/flows.js';
import { createTokens } from '../auth/core/tokens/tokens.js';
import { createSeeds } from '../auth/core/two-step/seeds.js';
import type { WayIn } from '../auth/core/ways-in/way-in.js';
import { createWaysIn } from '../auth/core/ways-in/ways-in.js';
import { isInvited } from '../auth/invites/queries.js';
import { createCostlyHashes } from '../auth/methods/password/costly-hashes.js';
import { createHasher } from '../auth/methods/password/hasher.js';
import { createNewPasswords } from '../auth/methods/password/new-passwords.js';
import { onSpareCores } from '../auth/methods/password/spare-cores.js';
import { createStrengthMeter } from '../auth/methods/password/strength.js';
import { followSessionEnds } from '../auth/oidc/session-ends.js';
import type { Clock } from '../base/clock.js';
import type { Config } from '../base/config/schema.js';
import { createEmitter } from '../base/events.js';
import type { Logger } from '../base/logger.js';
import type { Keys } from '../base/secrets.js';
import type { Urls } from '../base/urls.js';
import type { Wording } from '../base/wording.js';
import type { Wordings } from '../base/wordings.js';
import { createWorkQueue } from '../base/work-queue.js';
import { createOutbox } from '../mail/outbox.js';
import type { MailKind, MailTemplate } from '../mail/types.js';
import { createCache } from '../storage/cache.js';
import type { Database } from '../storage/database.js';
import type { Metrics } from '../upkeep/metrics.js';
import type { createBackground } from './background.js';
import { listEnders } from './enders.js';
import type { openStores } from './stores.js';

interface Base {
  config: Config;
  clock: Clock;
  log: Logger;
  db: Database;
  keys: Keys;
  urls: Urls;
  wording: Wording;
  wordings: Wordings;
}

interface CoreParts {
  methods: readonly WayIn[];
  stores: Awaited<ReturnType<typeof openStores>>;
  background: ReturnType<typeof createBackground>;
  metrics: Metrics | undefined;
  templates: Partial<Record<MailKind, MailTemplate>>;
  hasTransport(): boolean;
}

/**
 * Builds what sign-in methods and features share. Each service declares the few others that it needs, and takes
 * them from what has been built before it.
 */
export function createCore(
  base: Base,
  { methods, stores, background, metrics, templates, hasTransport }: CoreParts,
) {
  const { config, clock, log } = base;
  const audit = createAudit({ ...base, onRecorded: metrics?.countEvent });
  const events = createEmitter<PosternEvents>(log);
  const flows = createFlows(base);
  const sessionStore = announcingEndings(stores.sessions, [followSessionEnds(base), carryAppPasswordsOver]);
  const outbox = createOutbox({
    ...base,
    templates,
    hasTransport,
    onQueued: background.wakeMail,
  });
  const ending = createAccessEnding(listEnders(clock, sessionStore, methods));
  const tokens = createTokens({ ...base, audit });
  const newBrowsers = createNewBrowsers({ ...base, ...ending, audit, tokens, outbox, sessionStore });
  const shared = {
    ...base,
    ...ending,
    cache: createCache({ ...base, maxEntries: config.sessions.cacheEntries }),
    sessionStore,
    audit,
    flows,
    seeds: createSeeds(base),
    events,
    tokens,
    newBrowsers,
    finishSignIn: createFinishSignIn({ ...base, audit, flows, events, sessionStore, newBrowsers }),
    limits: createLimits(config),
    throttle: createThrottle({ ...base, counters: stores.counters }),
    outbox,
    waysIn: createWaysIn(methods, { ...base, outbox }),
    hasher: onSpareCores(createHasher(config.passwords), config.passwords),
    hashing: createWorkQueue(config.passwords),
    costlyHashes: createCostlyHashes(config.passwords),
    strength: createStrengthMeter(),
  };
  const core = {
    ...shared,
    languages: createPersonalLanguages(shared),
    links: createLinks(shared),
    signInLinks: createSignInLinks(shared),
    emailProofs: createEmailProofs(shared),
    writeGroup: createWriteGroup(shared),
    claims: createClaims(shared),
    lockouts: createLockouts(shared),
    signedTokens: createSignedTokens(shared),
    linkRequests: createLinkRequests({ ...shared, onQueued: background.wakeRequests }),
    newPasswords: createNewPasswords(shared),
    newcomers: createNewcomers({ ...shared, isInvited }),
  };
  return { ...core, accounts: createAccounts(core) };
}

export type Core = ReturnType<typeof createCore>;
